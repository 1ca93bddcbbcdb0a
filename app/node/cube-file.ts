// Reads a user's cubes: `a` lines alone, or iCNF that holds the formula too.

import { FormatError } from "../../base/errors.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import { inputName } from "../../io/node/input.js";
import type { ReadSettings } from "./formula-file.js";
import { readFormula } from "./formula-file.js";

export interface CubedFormula {
  readonly formula: SealedFormula;
  /** Each is closed by 0. */
  readonly givenCubes: Int32Array;
}

/** The two paths are the same for a file that holds both. */
export async function readCubedFormula(
  formulaPath: string,
  cubesPath: string,
  settings: ReadSettings,
): Promise<CubedFormula> {
  const name = inputName(cubesPath);
  let cubes: Int32Array = new Int32Array(0);
  const own = await readFormula(cubesPath, settings, {
    onCubes: (found) => {
      cubes = found;
    },
  });
  if (cubes.length === 0) throw new FormatError(`${name}: it has no cube: each is a line such as "a 1 -2 0"`);
  if (formulaPath === cubesPath && own.clauseCount === 0)
    throw new FormatError(`${name}: it has cubes but no clause: give the formula too`);
  const formula = formulaPath === cubesPath ? own : await readFormula(formulaPath, settings);
  const bytesOf = (each: SealedFormula): Buffer => Buffer.from(each.words().buffer);
  if (formula !== own && own.clauseCount > 0 && !bytesOf(own).equals(bytesOf(formula)))
    throw new FormatError(
      `${name}: it has clauses of its own, which differ from those of ${inputName(formulaPath)}`,
    );
  const stray = cubes.find(
    (literal) => Math.abs(literal) > Math.max(formula.maxVariable, formula.declaredVariables),
  );
  if (stray !== undefined) {
    const cause = `${name}: a cube has ${stray}, and the formula has no such variable`;
    if (settings.strict) throw new FormatError(cause);
    settings.onWarning?.(`${cause}; ignoring such literals`);
  }
  return { formula, givenCubes: cubes };
}
