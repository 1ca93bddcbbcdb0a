// Lists the models of a formula file.

import { LimitError } from "../../base/errors.js";
import { runInTurns } from "../../base/task.js";
import type { Conclusion } from "../../checker/kernel/index.js";
import { ProjectionReader } from "../../checker/kernel/readers/index.js";
import { borrowInput, inputName } from "../../io/node/input.js";
import { listModels } from "../models.js";
import type { ModelsOptions } from "../options.js";
import type { ModelCount } from "../types.js";
import { XorLines } from "../xor-lines.js";
import { readFormula } from "./formula-file.js";
import type { FileSettings } from "./settings.js";

/** With more variables, unused ones are not listed: a short file could otherwise ask for gigabytes. */
export const MAX_LISTED_VARIABLE = 100_000_000;

/** Unless the options choose variables, the file's own projection counts, and `onProjection` is told of it. */
export async function* modelsOfFile(
  path: string,
  settings: FileSettings,
  options: ModelsOptions,
  onProjection: (variables: Int32Array) => void,
): AsyncGenerator<{ model: Int32Array; conclusion: Conclusion }, ModelCount, void> {
  const xors = new XorLines();
  const comments = options.over ? undefined : new ProjectionReader(inputName(path));
  async function* chunks(): AsyncGenerator<Uint8Array, void, void> {
    for await (const chunk of borrowInput(path, settings.signal)) {
      yield chunk;
      comments?.push(chunk);
    }
  }
  const clauses = await readFormula(path, settings, { onXors: xors.onXors }, chunks());
  const formula = await runInTurns(xors.encoded(clauses, options.over), settings.signal);
  const projection = comments?.finish(xors.variables);
  settings.onFormula?.(formula);
  if (projection) onProjection(projection);
  let over = options.over ?? projection;
  const declared = xors.variables;
  if (!over && declared > MAX_LISTED_VARIABLE)
    throw new LimitError(`--all cannot list the variables up to ${declared}: choose some with --over`);
  if (!xors.isEmpty) over ??= Int32Array.from({ length: declared }, (_, index) => index + 1);
  return yield* listModels(formula, declared, settings, { ...options, over }, ({ chosen }, conclusion) => ({
    model: chosen,
    conclusion,
  }));
}
