// How options and statistics cross into WebAssembly, which has no object literals: the build
// compiles the classes generated here in place of `options.ts` and `statistics.ts`.

import type { OptionDeclaration, Options } from "../options.js";
import { OPTION_DECLARATIONS } from "../options.js";
import type { Statistics } from "../statistics.js";
import { newStatistics, STATISTIC_NAMES } from "../statistics.js";

/** What the host answers when the module asks for the option with this index. */
export function encodeOption(options: Options, index: number): number {
  const [name, option] = OPTION_DECLARATIONS[index];
  return option.kind === "choice" ? option.choices.indexOf(String(options[name])) : Number(options[name]);
}

function decodedField(option: OptionDeclaration, index: number): string {
  switch (option.kind) {
    case "integer":
      return `i32 = option(${index})`;
    case "switch":
      return `boolean = option(${index}) !== 0`;
    case "choice":
      return `string = ${JSON.stringify(option.choices)}[option(${index})]`;
  }
}

export function optionsSource(): string {
  const fields = OPTION_DECLARATIONS.map(
    ([name, option], index) => `${name}: ${decodedField(option, index)};`,
  );
  return `@external("host", "option") declare function option(index: i32): i32;
    export class Options { ${fields.join("\n")} }`;
}

/** Fields lie in the order of declaration, so the host reads the object as an array of doubles. */
export function statisticsSource(): string {
  return `import { FloatView, viewFloats } from "../wasm/views.js";
    export class Statistics { ${STATISTIC_NAMES.map((name) => `${name}: f64 = 0;`).join("\n")} }
    export function newStatistics(): Statistics { return new Statistics(); }
    export type StatisticsCopy = FloatView;
    export function copyStatistics(statistics: Statistics): StatisticsCopy {
      return viewFloats(changetype<StaticArray<f64>>(statistics), ${STATISTIC_NAMES.length});
    }`;
}

export function decodeStatistics(counts: Float64Array): Statistics {
  // Most counts of a short call are 0, and a store by a computed key is slow.
  const statistics = newStatistics();
  for (let index = 0; index < counts.length; index++)
    if (counts[index] !== 0) statistics[STATISTIC_NAMES[index]] = counts[index];
  return statistics;
}
