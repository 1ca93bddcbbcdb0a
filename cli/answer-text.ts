// An answer as text: the SAT Competition's lines, MiniSat's result file, or JSON. Each comes in pieces, since
// a model can be far longer than its formula.

import type { Answer } from "../solver/run/answer.js";
import type { Batch } from "./model.js";
import { valueLines } from "./model.js";

type Status = Answer["status"];
/** Absent if no model is to be listed. */
type Model = Iterable<Batch> | undefined;

export const STATUS_LINES = { sat: "s SATISFIABLE", unsat: "s UNSATISFIABLE", unknown: "s UNKNOWN" };
export const MINISAT_LINES = { sat: "SATISFIABLE", unsat: "UNSATISFIABLE", unknown: "INDETERMINATE" };
const MINISAT_RESULTS = { sat: "SAT", unsat: "UNSAT", unknown: "INDET" };

export function answerLines(statusLine: string, model: Model, core?: Int32Array): Iterable<string> {
  if (model) return modelLines(statusLine, model);
  let text = `${statusLine}\n`;
  if (core) {
    text += "f ";
    for (const literal of core) text += `${literal} `;
    text += "0\n";
  }
  return [text];
}

function* modelLines(statusLine: string, model: Iterable<Batch>): Generator<string> {
  yield `${statusLine}\n`;
  for (const { literals, isLast } of model) yield `${valueLines(literals, isLast)}\n`;
}

export function* minisatResult(status: Status, model: Model): Generator<string> {
  yield `${MINISAT_RESULTS[status]}\n`;
  for (const { literals, isLast } of model ?? []) yield `${[...literals, isLast ? "0\n" : ""].join(" ")}`;
}

export function* jsonLine(fields: object, model: Model): Generator<string> {
  const [before, after] = JSON.stringify({ ...fields, model: model && [] }).split(/(?<="model":\[)/);
  yield before;
  for (const { literals, isLast } of model ?? []) yield literals.join(",") + (isLast ? after : ",");
  yield "\n";
}
