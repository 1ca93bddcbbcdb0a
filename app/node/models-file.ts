// Lists the models of a formula file.

import { LimitError } from "../../base/errors.js";
import type { Conclusion } from "../../checker/kernel/index.js";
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
  let projection: Int32Array | undefined;
  const keep = (variables: Int32Array): void => {
    projection = variables;
  };
  const xors = new XorLines();
  const reading = { ...settings, onXors: xors.onXors, onProjection: options.over ? undefined : keep };
  const formula = xors.encoded(await readFormula(path, reading), options.over);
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
