// Structured formulas of any size, whose difficulty grows no faster than their size.

import { wholeDimacs } from "../../checker/trim/extracts.js";
import { writeChunks } from "../../io/node/outputs.js";
import { toFormula } from "../../proof/dimacs/clause-lists.js";
import { range, seededRandom } from "../../spec/random.js";
import { twinMiter } from "../../spec/random-circuits.js";
import type { Status } from "../common/corpus.js";

interface Family {
  readonly name: string;
  readonly status: Status;
  /** Makes roughly this number of clauses. */
  generate(clauses: number): number[][];
}

const COLOURS = 4;

/**
 * Colours a square grid, each cell unlike the four beside it. One cell in twenty is given its colour,
 * from a colouring that exists: the chessboard's two classes take two colours each.
 */
function gridColouring(side: number): number[][] {
  const random = seededRandom(1);
  const has = (cell: number, colour: number) => cell * COLOURS + colour + 1;
  const colours = range(COLOURS);
  return range(side * side).flatMap((cell) => {
    const [row, column] = [Math.floor(cell / side), cell % side];
    const neighbours = [...(column > 0 ? [cell - 1] : []), ...(row > 0 ? [cell - side] : [])];
    const given = 2 * ((row + column) % 2) + Number(random() < 0.5);
    return [
      random() < 0.05 ? [has(cell, given)] : colours.map((colour) => has(cell, colour)),
      ...neighbours.flatMap((other) => colours.map((colour) => [-has(cell, colour), -has(other, colour)])),
    ];
  });
}

export const FAMILIES: readonly Family[] = [
  {
    name: "colouring",
    status: "sat",
    generate: (clauses) => gridColouring(Math.ceil(Math.sqrt(clauses / (1 + 2 * COLOURS)))),
  },
  {
    name: "miter",
    status: "unsat",
    // Two copies of gates that have three clauses or four.
    generate(clauses) {
      const gates = Math.ceil(clauses / (2 * 3.5));
      return twinMiter(1, Math.ceil(gates / 10) + 3, gates, ["and", "xor"], 64);
    },
  },
];

/** In pieces, since the whole text may be longer than a string can be. */
export const writeFormula = (path: string, clauses: readonly number[][]): Promise<void> =>
  writeChunks(path, wholeDimacs(toFormula(clauses)), undefined);
