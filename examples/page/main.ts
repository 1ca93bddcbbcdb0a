// Holds the page's state and connects the controls to it. A result never stands beside an input that it is
// not about, and a change that takes away a text, a file or a result can be undone.

import { find, setText } from "./dom.js";
import { acceptDrops } from "./drop.js";
import { EXAMPLES } from "./examples.js";
import { History } from "./history.js";
import { runJob } from "./job.js";
import type { GivenFormula, PageRequest, ProofChoice, Result, Role } from "./messages.js";
import { AnswerPanel, Panel } from "./panel.js";
import { hasHeader, sortFiles } from "./sort.js";
import { type Content, fileOf, isBlank, Source } from "./source.js";

interface State {
  readonly formula: Content;
  readonly proof: Content;
  /** The formula that the proof was given for, or last verified against. */
  readonly formulaOfProof?: Content;
  /** The formula that the user has asked to have read as it is. */
  readonly relaxedFormula?: Content;
  /** From Solve. It is about the formula alone. */
  readonly answer?: Result;
  /** From a check. It is about the formula and a proof. */
  readonly verdict?: Result;
}

const NOTHING_YET: Result = {
  kind: "result",
  tone: "idle",
  title: "No answer yet",
  detail: "Give a formula or pick an example, then solve it.",
};
const UNSORTED = "Nothing was taken. Drop one formula and one proof, or drop each file on its own box.";
const BUSY = "Nothing was taken, since a job was running. Drop it again once the job has ended.";
const OUTDATED = "This proof was given for an earlier formula.";

/** By the values of the menu. */
const PROOF_CHOICES: Record<string, ProofChoice | undefined> = {
  drat: { proof: "drat", rat: true },
  lrat: { proof: "lrat", rat: false },
  "lrat with rat": { proof: "lrat", rat: true },
  dsr: { proof: "dsr", rat: true },
};

const button = (id: string): HTMLButtonElement => find(`#${id}`);
const [solve, check, checkMade] = ["solve", "check", "check-made"].map(button);
const [stop, undo, redo] = ["stop", "undo", "redo"].map(button);
const format = find<HTMLSelectElement>("#format");
const inputs = find<HTMLFieldSetElement>("#inputs");
const notice = find("#notice");
const sourceOf = (role: Role): Source => new Source(role, type, replace, takeFiles);
const sources = { formula: sourceOf("formula"), proof: sourceOf("proof") };
const panels = { answer: new AnswerPanel(find("#answer")), verdict: new Panel(find("#verdict")) };
const states = new History<State>({ formula: sources.formula.typed, proof: sources.proof.typed });
let latestRun = Promise.resolve();

function isProofOutdated(): boolean {
  const { formula, proof, formulaOfProof = formula } = states.present;
  return formulaOfProof !== formula && !isBlank(formula) && !isBlank(proof);
}

function render(): void {
  const { answer, verdict } = states.present;
  const latest = verdict ?? answer;
  for (const source of Object.values(sources))
    source.show(states.present[source.role], latest?.place?.role === source.role ? latest.detail : "");
  panels.answer.show(latest ? answer : NOTHING_YET);
  panels.verdict.show(verdict);
  setText(find("#outdated"), isProofOutdated() ? OUTDATED : "");
  setText(notice, "");
  undo.disabled = !states.canUndo;
  redo.disabled = !states.canRedo;
}

/** Saves the present first if the change takes away a result, or if `replacesInput`. */
function change(changes: Partial<State>, replacesInput = false): void {
  const before = states.present;
  const after = { ...before, ...changes };
  if (after.formula !== before.formula) after.answer = undefined;
  if (after.formula !== before.formula || after.proof !== before.proof) after.verdict = undefined;
  if (after.proof !== before.proof) after.formulaOfProof = undefined;
  // A formula that is typed after its proof is not whole until it has been used.
  const isSettled = after.proof !== before.proof || replacesInput || after.answer || after.verdict;
  if (isSettled && !isBlank(after.formula)) after.formulaOfProof ??= after.formula;
  const loses = (key: "answer" | "verdict"): boolean =>
    before[key] !== undefined && before[key] !== after[key];
  if (replacesInput || loses("answer") || loses("verdict")) states.save();
  states.present = after;
  render();
}

/** The browser's own undo covers typing. */
function type(role: Role, text: string): void {
  change({ [role]: text });
}

function replace(contents: Partial<Record<Role, Content>>): void {
  change(contents, true);
}

async function whileBusy<Value>(work: () => Promise<Value>): Promise<Value> {
  const controls = [inputs, solve, check, checkMade, format, panels.answer.relax, panels.verdict.relax];
  for (const control of controls) control.disabled = true;
  try {
    return await work();
  } finally {
    for (const control of controls) control.disabled = false;
  }
}

function showNotice(text: string): void {
  setText(notice, text);
  notice.scrollIntoView({ block: "nearest" });
}

async function takeFiles(files: File[], target: Source | undefined): Promise<void> {
  if (inputs.disabled) return showNotice(BUSY);
  if (target && files.length === 1) {
    const [file] = files;
    if (target.role === "proof" && (await whileBusy(() => hasHeader(file))))
      return showNotice(
        `${file.name} is a formula, so it was not taken as the proof. Give it as the formula.`,
      );
    return replace({ [target.role]: file });
  }
  const fallback = isBlank(states.present.formula) ? "formula" : "proof";
  const sorted = await whileBusy(() => sortFiles(files, fallback));
  if (sorted) replace(sorted);
  else showNotice(UNSORTED);
}

function conclude(key: keyof typeof panels, result: Result): void {
  // A verdict from before a new answer could be taken for one on its proof.
  change({ verdict: undefined, [key]: result });
  panels[key].scrollIntoView();
  if (result.place) sources[result.place.role].pointAt(result.place);
}

/** A proof that is verified belongs to the present formula. If an outdated one is not, that may be why. */
function concludeCheckOfBox(result: Result): void {
  if (result.tone === "good" || result.tone === "doubtful")
    change({ formulaOfProof: states.present.formula });
  const isSuspect = result.tone === "bad" && isProofOutdated();
  conclude("verdict", isSuspect ? { ...result, detail: `${result.detail}\n${OUTDATED}` } : result);
}

async function run(job: PageRequest, key: keyof typeof panels, pressed: HTMLButtonElement): Promise<void> {
  if (key === "answer" || !states.present.answer)
    for (const panel of Object.values(panels)) panel.show(undefined);
  setText(notice, "");
  stop.disabled = false;
  stop.focus();
  const result = await whileBusy(() => runJob(job, panels[key]));
  // A disabled button would strand the keyboard's focus.
  if (document.activeElement === stop) pressed.focus({ preventScroll: true });
  stop.disabled = true;
  // A notice from the last moment of the job has not been read yet.
  const unread = notice.textContent ?? "";
  if (job.kind === "check" && !job.isOwnProof) concludeCheckOfBox(result);
  else conclude(key, result);
  setText(notice, unread);
}

function missing(role: Role): Result {
  const detail = `Paste a ${role} into its box, or drop a file there.`;
  return { kind: "result", tone: "bad", title: `No ${role}`, detail, place: { role } };
}

function givenFormula(): GivenFormula | undefined {
  const { formula: content, relaxedFormula } = states.present;
  const formula = fileOf(content);
  return formula && { formula, relaxed: content === relaxedFormula };
}

function startSolving(): void {
  const given = givenFormula();
  if (given)
    latestRun = run({ kind: "solve", ...given, written: PROOF_CHOICES[format.value] }, "answer", solve);
  else conclude("answer", missing("formula"));
}

function startChecking(inBox: File | undefined, pressed: HTMLButtonElement): void {
  const given = givenFormula();
  const proof = inBox ?? states.present.answer?.proof;
  if (given && proof)
    latestRun = run({ kind: "check", ...given, proof, isOwnProof: !inBox }, "verdict", pressed);
  else conclude("verdict", missing(given ? "proof" : "formula"));
}

function relaxAndPress(pressed: HTMLButtonElement): void {
  // An answer can only be the same refusal, which no longer holds.
  change({ relaxedFormula: states.present.formula, answer: undefined });
  pressed.click();
}

solve.addEventListener("click", startSolving);
check.addEventListener("click", () => startChecking(fileOf(states.present.proof), check));
checkMade.addEventListener("click", () => startChecking(undefined, checkMade));
panels.answer.relax.addEventListener("click", () => relaxAndPress(solve));
panels.verdict.relax.addEventListener("click", () => relaxAndPress(check));
button("allow-rat").addEventListener("click", async () => {
  stop.click();
  await latestRun;
  format.value = "lrat with rat";
  startSolving();
});
// Enter repeats while it is held, and would stop the job that it has just started.
stop.addEventListener("keydown", (event) => event.repeat && event.preventDefault());

undo.addEventListener("click", () => {
  states.undo();
  render();
  if (undo.disabled) redo.focus();
});
redo.addEventListener("click", () => {
  states.redo();
  render();
  if (redo.disabled) undo.focus();
});

for (const [label, text] of Object.entries(EXAMPLES)) {
  const example = find("#examples").appendChild(document.createElement("button"));
  example.textContent = label;
  example.addEventListener("click", () => replace({ formula: text() }));
}

// After Back, the browser puts the texts into their boxes again, and sends no input event.
addEventListener("pageshow", () => {
  const restored = Object.values(sources).filter(({ role }) => typeof states.present[role] === "string");
  change(Object.fromEntries(restored.map(({ role, typed }) => [role, typed])));
});

acceptDrops(Object.values(sources), () => inputs.disabled, takeFiles);
render();
