// Does one job away from the page's thread: reads the formula, then solves it or checks the proof.

import type { CheckProgress, Dimacs, Statistics } from "qedsat";
import { checkProof, parseDimacs, solve, UserError } from "qedsat";
import type { Answer, Job, Report } from "./messages.js";
import { counted, sized } from "./words.js";

const SHOWN_LITERALS = 60;

const report = (message: Report): void => postMessage(message);
const warn = (text: string): void => report({ kind: "warning", text });

addEventListener("message", async ({ data: job }: MessageEvent<Job>) => {
  try {
    await requireReadable(job.formula, "formula");
    if (job.kind === "check") await requireReadable(job.proof, "proof");
    const bytes = new Uint8Array(await job.formula.arrayBuffer());
    const formula = parseDimacs(bytes, { flat: true, onWarning: warn });
    report(await (job.kind === "solve" ? solving(formula, job.format) : checking(formula, job.proof)));
  } catch (error) {
    const detail = error instanceof UserError ? error.message : String(error);
    report({ kind: "answer", tone: "bad", title: "No answer", detail });
  }
});

/** The browser's own error would not say which file it means. */
async function requireReadable(file: Blob, name: string): Promise<void> {
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    throw new UserError(`${name}: the file cannot be read. If it has changed or moved, choose it again.`);
  }
}

async function solving(formula: Dimacs<Int32Array>, format: "drat" | "lrat"): Promise<Answer> {
  const effort = ({ conflicts }: Statistics): string =>
    `${counted(formula.variables, "variable")}, ${counted(conflicts, "conflict")}`;
  const start = performance.now();
  // The browser can move Blobs to disk, so a long proof need not fit in memory.
  const proof: Blob[] = [];
  report({ kind: "progress", activity: "Loading the clauses" });
  const result = await solve(formula, {
    proof: format,
    binary: false,
    proofStream: new WritableStream({ write: (bytes) => void proof.push(new Blob([bytes.slice()])) }),
    onProgress: (statistics) => report({ kind: "progress", activity: effort(statistics), statistics }),
    onNotice: warn,
  });
  if (!result.certified) throw new Error("the solver gave no certified answer");

  const { statistics } = result;
  const summary = `${effort(statistics)}, ${((performance.now() - start) / 1000).toFixed(2)}\u00a0s.`;
  const answer = { kind: "answer", tone: "good", statistics } as const;
  if (result.status === "unsat") {
    return {
      ...answer,
      title: "Unsatisfiable",
      detail: `Certified: the checker accepted every step of the proof.\n${summary}`,
      download: { what: "the proof", file: new File(proof, `proof.${format}`) },
    };
  }
  const { model } = result;
  const rest = model.length - SHOWN_LITERALS;
  const solution = `s SATISFIABLE\nv ${[...model, 0].join(" ")}\n`;
  return {
    ...answer,
    title: "Satisfiable",
    detail: `Certified: the checker found a true literal in every clause.\n${summary}`,
    model: model.slice(0, SHOWN_LITERALS).join(" ") + (rest > 0 ? ` and ${counted(rest, "other")}` : ""),
    download: { what: "the model", file: new File([solution], "model.txt") },
  };
}

async function checking(formula: Dimacs<Int32Array>, proof: Blob): Promise<Answer> {
  const onProgress = (progress: CheckProgress): void => {
    const share = progress.stage === "reading" ? progress.bytes / proof.size : progress.share;
    const activity = {
      reading: `Reading ${sized(proof.size)} of proof`,
      elaborating: "Finding the clauses that justify each step",
      confirming: "Confirming the steps",
    }[progress.stage];
    report({ kind: "progress", activity, share });
  };
  onProgress({ stage: "reading", bytes: 0 });
  const verdict = await checkProof(formula, proof.stream(), { onProgress, onNotice: warn });
  if (verdict.status === "not verified")
    return { kind: "answer", tone: "bad", title: "Proof not verified", detail: verdict.refusal.message };
  if (verdict.status !== "verified") throw new Error("the checker gave no verdict");
  const steps = `${counted(verdict.checkedLemmas, "lemma")} of ${verdict.encoding} ${verdict.format.toUpperCase()}`;
  const detail = `The formula is unsatisfiable: the checker accepted ${steps}.`;
  return { kind: "answer", tone: "good", title: "Proof verified", detail };
}
