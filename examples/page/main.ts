// Holds the page's state and connects the controls to it. A result never stands beside an input that it is
// not about, and a change that takes away a text, a file or a result can be undone.

import { find, setText } from "./dom.js";
import { acceptDrops } from "./drop.js";
import { EXAMPLES } from "./examples.js";
import { History } from "./history.js";
import { runJob } from "./job.js";
import type { Job, Result, Role } from "./messages.js";
import { AnswerPanel, Panel } from "./panel.js";
import { sortFiles } from "./sort.js";
import { type Content, fileOf, Source } from "./source.js";

interface State {
  readonly formula: Content;
  readonly proof: Content;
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

const button = (id: string): HTMLButtonElement => find(`#${id}`);
const [solve, check, checkMade] = ["solve", "check", "check-made"].map(button);
const [stop, undo, redo] = ["stop", "undo", "redo"].map(button);
const format = find<HTMLSelectElement>("#format");
const inputs = find<HTMLFieldSetElement>("#inputs");
const sources = { formula: new Source("formula", type, replace), proof: new Source("proof", type, replace) };
const panels = { answer: new AnswerPanel(find("#answer")), verdict: new Panel(find("#verdict")) };
const states = new History<State>({ formula: "", proof: "" });

function render(): void {
  const { answer, verdict } = states.present;
  const latest = verdict ?? answer;
  for (const source of Object.values(sources))
    source.show(states.present[source.role], latest?.place?.role === source.role ? latest.detail : "");
  panels.answer.show(latest ? answer : NOTHING_YET);
  panels.verdict.show(verdict);
  setText(find("#notice"), "");
  undo.disabled = !states.canUndo;
  redo.disabled = !states.canRedo;
}

/** Saves the present first if the change takes away a result, or if `replacesInput`. */
function change(changes: Partial<State>, replacesInput = false): void {
  const before = states.present;
  const after = { ...before, ...changes };
  if (after.formula !== before.formula) after.answer = undefined;
  if (after.formula !== before.formula || after.proof !== before.proof) after.verdict = undefined;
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
  const controls = [inputs, solve, check, checkMade, format];
  for (const control of controls) control.disabled = true;
  try {
    return await work();
  } finally {
    for (const control of controls) control.disabled = false;
  }
}

async function takeFiles(files: File[], target: Source | undefined): Promise<void> {
  if (target && files.length === 1) return replace({ [target.role]: files[0] });
  const fallback = fileOf(states.present.formula) ? "proof" : "formula";
  const sorted = await whileBusy(() => sortFiles(files, fallback));
  if (sorted) return replace(sorted);
  setText(find("#notice"), UNSORTED);
  find("#notice").scrollIntoView({ block: "nearest" });
}

function conclude(key: keyof typeof panels, result: Result): void {
  // A verdict from before a new answer could be taken for one on its proof.
  change({ verdict: undefined, [key]: result });
  panels[key].scrollIntoView();
  if (result.place) sources[result.place.role].pointAt(result.place);
}

async function run(job: Job, key: keyof typeof panels, pressed: HTMLButtonElement): Promise<void> {
  if (key === "answer" || !states.present.answer)
    for (const panel of Object.values(panels)) panel.show(undefined);
  stop.disabled = false;
  stop.focus();
  const result = await whileBusy(() => runJob(job, panels[key]));
  // A disabled button would strand the keyboard's focus.
  if (document.activeElement === stop) pressed.focus({ preventScroll: true });
  stop.disabled = true;
  conclude(key, result);
}

function missing(role: Role): Result {
  const detail = `Paste a ${role} into its box, or drop a file there.`;
  return { kind: "result", tone: "bad", title: `No ${role}`, detail, place: { role } };
}

function startSolving(): void {
  const formula = fileOf(states.present.formula);
  const written = (["drat", "lrat"] as const).find((name) => name === format.value);
  if (formula) run({ kind: "solve", formula, format: written }, "answer", solve);
  else conclude("answer", missing("formula"));
}

function startChecking(inBox: File | undefined, pressed: HTMLButtonElement): void {
  const formula = fileOf(states.present.formula);
  const proof = inBox ?? states.present.answer?.proof;
  if (formula && proof) run({ kind: "check", formula, proof, isOwnProof: !inBox }, "verdict", pressed);
  else conclude("verdict", missing(formula ? "proof" : "formula"));
}

solve.addEventListener("click", startSolving);
check.addEventListener("click", () => startChecking(fileOf(states.present.proof), check));
checkMade.addEventListener("click", () => startChecking(undefined, checkMade));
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

acceptDrops(Object.values(sources), () => inputs.disabled, takeFiles);
render();
