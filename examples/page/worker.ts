// Does one job away from the page's thread: reads the formula, then solves it or checks the proof.

import type { CheckProgress, Dimacs, Statistics } from "qedsat";
import { checkProof, FormatError, parseDimacs, solve, UserError } from "qedsat";
import { KeptProof } from "./kept-proof.js";
import type { CheckJob, FromWorker, Job, Place, ProofFormat, Result, ToWorker } from "./messages.js";
import { bytesOf, chunksOf } from "./read.js";
import { isNamedAsProof } from "./sort.js";
import { counted, sized } from "./words.js";

/** More would be slow to lay out. The copy and the download have them all. */
const SHOWN_LITERALS = 2000;
const NO_HEADER = /: no "p cnf[^"]*" header/;

const report = (message: FromWorker): void => postMessage(message);
const warn = (text: string): void => report({ kind: "warning", text });
const kept = new KeptProof();

addEventListener("message", async ({ data: message }: MessageEvent<ToWorker>) => {
  if (message.kind === "discard the proof") kept.discard();
  else report(await resultOf(message).catch(failure));
});

async function resultOf(job: Job): Promise<Result> {
  const warnings: string[] = [];
  const bytes = await bytesOf(chunksOf(job.formula, "formula"));
  const formula = parseDimacs(bytes, { flat: true, onWarning: (text) => warnings.push(text) });
  // A text proof without deletions also reads as a formula without a header.
  const hasHeader = !warnings.some((text) => NO_HEADER.test(text));
  if (!hasHeader && isNamedAsProof(job.formula))
    throw new UserError(
      `formula: ${job.formula.name} has no header and is named like a proof. Give it as the proof.`,
    );
  warnings.forEach(warn);

  const result = await (job.kind === "solve" ? solving(formula, job.format) : checking(formula, job));
  if (result.tone !== "good" || warnings.length === 0) return result;
  const title = `${result.title}, ${hasHeader ? "with a warning" : "if this is a formula"}`;
  const doubt = hasHeader
    ? "The formula is not quite DIMACS. This is about the clauses as they were read."
    : "The formula has no header, so it may be a proof or only a part of a formula.";
  return { ...result, tone: "doubtful", title, detail: `${doubt}\n${result.detail}` };
}

function failure(error: unknown): Result {
  const detail = error instanceof UserError ? error.message : String(error);
  const place = error instanceof FormatError ? placeInFormula(detail) : undefined;
  return { kind: "result", tone: "bad", title: "No answer", detail, place };
}

function placeInFormula(message: string): Place | undefined {
  const match = /^formula:(\d+):(\d+):/.exec(message);
  return match ? { role: "formula", line: Number(match[1]), column: Number(match[2]) } : undefined;
}

async function solving(formula: Dimacs<Int32Array>, format: ProofFormat | undefined): Promise<Result> {
  const effort = ({ conflicts }: Statistics): string =>
    `${counted(formula.variables, "variable")}, ${counted(conflicts, "conflict")}`;
  if (!format) kept.discard();
  report({ kind: "progress", activity: "Loading the clauses" });
  const result = await solve(formula, {
    ...(format && { proof: format, binary: false, proofStream: kept.stream }),
    onProgress: (statistics) =>
      report({ kind: "progress", activity: effort(statistics), proofBytes: kept.size, statistics }),
    onNotice: warn,
  });
  if (!result.certified) throw new Error("the solver gave no certified answer");

  const { statistics } = result;
  const answer = { kind: "result", tone: "good", statistics } as const;
  if (result.status === "unsat") {
    return {
      ...answer,
      title: "Unsatisfiable",
      detail: `Certified: the checker accepted every step of the proof.\n${effort(statistics)}.`,
      proof: await kept.toFile(`proof.${format}`, warn),
    };
  }
  const { model } = result;
  const rest = model.length - SHOWN_LITERALS;
  return {
    ...answer,
    title: "Satisfiable",
    detail: `Certified: the checker found a true literal in every clause.\n${effort(statistics)}.`,
    model: {
      shown: model.slice(0, SHOWN_LITERALS).join(" ") + (rest > 0 ? ` and ${counted(rest, "other")}` : ""),
      file: new File([`s SATISFIABLE\nv ${[...model, 0].join(" ")}\n`], "model.txt"),
    },
  };
}

async function checking(formula: Dimacs<Int32Array>, { proof, isOwnProof }: CheckJob): Promise<Result> {
  let shareRead = 0;
  const onProgress = (progress: CheckProgress): void => {
    const activity = {
      reading: `Reading ${sized(proof.size)} of proof`,
      elaborating: "Finding the clauses that justify each step",
      confirming: "Confirming the steps",
    }[progress.stage];
    report({ kind: "progress", activity, share: progress.stage === "reading" ? shareRead : progress.share });
  };
  onProgress({ stage: "reading", bytes: 0 });
  const chunks = chunksOf(proof, "proof", (share) => {
    shareRead = share;
  });
  const verdict = await checkProof(formula, chunks, { onProgress, onNotice: warn });

  const subject = `Checked ${isOwnProof ? "the proof just made" : proof.name}.`;
  if (verdict.status === "not verified") {
    const { message, line } = verdict.refusal;
    const place = isOwnProof || line === undefined ? undefined : ({ role: "proof", line } as const);
    return {
      kind: "result",
      tone: "bad",
      title: "Proof not verified",
      detail: `${message}\n${subject}`,
      place,
    };
  }
  if (verdict.status !== "verified") throw new Error("the checker gave no verdict");
  const steps = `${counted(verdict.checkedLemmas, "lemma")} of ${verdict.encoding} ${verdict.format.toUpperCase()}`;
  const detail = `The formula is unsatisfiable: the checker accepted ${steps}.\n${subject}`;
  return { kind: "result", tone: "good", title: "Proof verified", detail };
}
