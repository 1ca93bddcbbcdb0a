// A fresh clone has no record of how long its tests take, so Vitest could start a long file last and leave
// the other cores idle while it runs.

import { BaseSequencer, type TestSpecification } from "vitest/node";

/** Starts the files whose paths end in these names before all others, and in this order. */
export function longestFirst(names: readonly string[]) {
  const rank = ({ moduleId }: TestSpecification) =>
    [...names, ""].findIndex((name) => moduleId.endsWith(`${name}.test.ts`));
  return class extends BaseSequencer {
    override async sort(files: TestSpecification[]) {
      return (await super.sort(files)).sort((first, second) => rank(first) - rank(second));
    }
  };
}
