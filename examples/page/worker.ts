// Does one job away from the page's thread: reads the formula, then solves it or checks the proof.

import type { CheckProgress, Dimacs, Statistics } from "qedsat";
import { checkProof, FormatError, parseDimacs, solve, UserError } from "qedsat";
import { KeptProof } from "./kept-proof.js";
import type { CheckJob, FromWorker, PageRequest, Place, Result, SolveJob, ToWorker } from "./messages.js";
import { bytesOf, chunksOf } from "./read.js";
import { isNamedAsProof } from "./sort.js";
import { counted, sized } from "./words.js";

/** More would be slow to lay out. The copy and the download have them all. */
const SHOWN_LITERALS = 2000;
/** The library's notice advises an option. The page has a button for that. */
const RAT_NOTICE = /\bRAT\b/;

const report = (message: FromWorker): void => postMessage(message);
const warn = (text: string): void => report({ kind: "warning", text });
const kept = new KeptProof();

addEventListener("message", async ({ data: message }: MessageEvent<ToWorker>) => {
  if (message.kind === "discard the proof") kept.discard();
  else report(await resultOf(message).catch((error) => failure(error, message.formula)));
});

async function resultOf(job: PageRequest): Promise<Result> {
  const warnings: string[] = [];
  const bytes = await bytesOf(chunksOf(job.formula, "formula"));
  const onWarning = (text: string): void => void warnings.push(text);
  const formula = parseDimacs(bytes, { flat: true, relaxed: job.relaxed, onWarning });
  warnings.forEach(warn);

  const result = await (job.kind === "solve" ? solving(formula, job) : checking(formula, job));
  if (result.tone !== "good" || warnings.length === 0) return result;
  return {
    ...result,
    tone: "doubtful",
    title: `${result.title}, with a warning`,
    detail: `The formula is not quite DIMACS. This is about the clauses as they were read.\n${result.detail}`,
  };
}

function failure(error: unknown, formula: File): Result {
  const failed = { kind: "result", tone: "bad", title: "No answer" } as const;
  if (!(error instanceof FormatError))
    return { ...failed, detail: error instanceof UserError ? error.message : String(error) };
  const { problem, isReadableIfRelaxed } = error;
  // Relaxed reading would take the lemmas of a text proof for clauses.
  if (isReadableIfRelaxed && isNamedAsProof(formula))
    return {
      ...failed,
      detail: `${formula.name} has no header and is named like a proof. Give it as the proof.`,
    };
  return { ...failed, detail: problem, place: placeInFormula(problem), isReadableIfRelaxed };
}

function placeInFormula(message: string): Place | undefined {
  const match = /^formula:(\d+):(\d+):/.exec(message);
  return match ? { role: "formula", line: Number(match[1]), column: Number(match[2]) } : undefined;
}

async function solving(formula: Dimacs<Int32Array>, { written }: SolveJob): Promise<Result> {
  const effort = ({ conflicts }: Statistics): string =>
    `${counted(formula.variables, "variable")}, ${counted(conflicts, "conflict")}`;
  if (!written) kept.discard();
  report({ kind: "progress", activity: "Loading the clauses" });
  const result = await solve(formula, {
    ...(written && { ...written, binary: false, proofStream: kept.stream }),
    onProgress: (statistics) =>
      report({ kind: "progress", activity: effort(statistics), proofBytes: kept.size, statistics }),
    onNotice: (text) => RAT_NOTICE.test(text) || warn(text),
  });
  if (!result.certified) throw new Error("the solver gave no certified answer");

  const { statistics } = result;
  const answer = { kind: "result", tone: "good", statistics } as const;
  if (result.status === "unsat") {
    return {
      ...answer,
      title: "Unsatisfiable",
      detail: `Certified: the checker accepted every step of the proof.\n${effort(statistics)}.`,
      proof: written && (await kept.toFile(`proof.${written.proof}`, warn)),
    };
  }
  const { model } = result;
  return {
    ...answer,
    title: "Satisfiable",
    detail: `Certified: the checker found a true literal in every clause.\n${effort(statistics)}.`,
    model: {
      shown: model.slice(0, SHOWN_LITERALS),
      size: model.length,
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
