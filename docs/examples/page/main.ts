// Connects the controls to a worker. Each job gets its own, so Stop works at any moment and frees all memory.

import { find } from "./dom.js";
import { acceptDrops } from "./drop.js";
import { EXAMPLES } from "./examples.js";
import type { Answer, Job, Report } from "./messages.js";
import { Source } from "./source.js";
import { showAnswer, showOnly, showProgress, showWarning } from "./view.js";

const [solve, check, stop] = ["#solve", "#check", "#stop"].map((id) => find<HTMLButtonElement>(id));
const format = find<HTMLSelectElement>("#format");
const inputs = find<HTMLFieldSetElement>("#inputs");

/** An answer must not stand beside an input that it is not about. */
const reset = (): void =>
  showOnly("idle", "No answer yet", "Give a formula or pick an example, then solve it.");
const formula = new Source(find("#formula"), reset);
const proof = new Source(find("#proof"), reset);

function contentOf(source: Source, name: string): Blob | undefined {
  const { content } = source;
  if (content) return content;
  showOnly("bad", `No ${name}`, `Paste a ${name} into its box, or drop a file there.`);
  source.focus();
  return undefined;
}

function setBusy(isBusy: boolean): void {
  for (const control of [inputs, solve, check, format]) control.disabled = isBusy;
  stop.disabled = !isBusy;
}

function run(job: Job, button: HTMLButtonElement): void {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const finish = (answer: Answer): void => {
    worker.onmessage = null;
    worker.terminate();
    // A disabled button would strand the keyboard's focus.
    const hadFocus = document.activeElement === stop;
    setBusy(false);
    if (hadFocus) button.focus();
    showAnswer(answer);
    // On a narrow screen the answer is below the controls.
    find("[role=status]").scrollIntoView({ block: "nearest" });
  };
  worker.onmessage = ({ data: report }: MessageEvent<Report>) => {
    if (report.kind === "progress") showProgress(report);
    else if (report.kind === "warning") showWarning(report.text);
    else finish(report);
  };
  worker.onerror = ({ message = "The worker could not be loaded." }) =>
    finish({ kind: "answer", tone: "bad", title: "No answer", detail: message });
  stop.onclick = () =>
    finish({ kind: "answer", tone: "idle", title: "Stopped", detail: "There is no answer." });

  setBusy(true);
  stop.focus();
  showOnly("idle", job.kind === "solve" ? "Solving" : "Checking", "");
  showProgress({ kind: "progress", activity: "Reading the formula" });
  worker.postMessage(job);
}

// Enter repeats while it is held, and would stop the job that it has just started.
stop.addEventListener("keydown", (event) => event.repeat && event.preventDefault());

solve.addEventListener("click", () => {
  const clauses = contentOf(formula, "formula");
  if (clauses)
    run({ kind: "solve", formula: clauses, format: format.value === "lrat" ? "lrat" : "drat" }, solve);
});

check.addEventListener("click", () => {
  const clauses = contentOf(formula, "formula");
  const steps = clauses && contentOf(proof, "proof");
  if (clauses && steps) run({ kind: "check", formula: clauses, proof: steps }, check);
});

for (const [label, text] of Object.entries(EXAMPLES)) {
  const button = find("#examples").appendChild(document.createElement("button"));
  button.textContent = label;
  button.addEventListener("click", () => formula.set(text()));
}

acceptDrops(formula, proof, () => inputs.disabled);
reset();
