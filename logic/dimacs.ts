// Writes a problem as DIMACS, with a comment for each of its variables.

import { runToEnd } from "../base/task.js";
import { Formula } from "./expressions.js";
import type { Statement } from "./rules.js";
import { Encoding } from "./rules.js";

/** As JSON in ASCII, so that no name can end its comment or upset a reader. */
const quoted = (name: string): string =>
  JSON.stringify(name).replace(
    /[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

export function dimacsOf(statement: Statement): string {
  const encoding = new Encoding(statement, false);
  runToEnd(encoding.update());
  const { encoder } = encoding;
  const comments = statement.variables.map((variable) => {
    const digits = encoder.weightedLiterals(variable);
    if (variable instanceof Formula) return `c bool ${quoted(variable.name)} ${digits[0][1]}\n`;
    const terms = digits.map(([weight, literal]) => ` + ${weight}*${literal}`);
    return `c int ${quoted(variable.name)} ${variable.min}${terms.join("")}\n`;
  });
  const { variables } = encoder.circuit;
  const words = Array.from(encoder.circuit.words.view());
  const header = `p cnf ${variables} ${words.filter((word) => word === 0).length}\n`;
  return comments.join("") + header + words.map((word) => (word === 0 ? "0\n" : `${word} `)).join("");
}
