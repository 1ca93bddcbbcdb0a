// Records the calls that change a WebAssembly engine, so that a plain engine can repeat them and take its place.
// Both builds make the same search and the same steps, so the plain one ends in the state that the other had
// before the call in which its memory ran out.

import type { Task } from "../../base/task.js";
import { invariant } from "../../wasm/target.js";
import type { EngineHandle } from "./handle.js";
import type { Value } from "./tape.js";
import { Tape } from "./tape.js";

/** What the host has anyway, so that the recording needs no copy of it. */
export interface Inputs {
  /** Fills the array with the formula's words from `start` on, as the engine's literals. */
  readWords(start: number, into: Int32Array): void;
  /** The formula's variables, in the engine's order. */
  externals(): Int32Array;
}

type CallName = Exclude<keyof EngineHandle, "build">;
type Call = (...values: Value[]) => Value;

enum Effect {
  /** At most on the inbox or the output. */
  None,
  OfArguments,
  /** Also of what the host has put in the inbox. */
  OfInbox,
}

/** The inboxes of `load` and `block` hold the formula's next words. */
const EFFECTS: Record<CallName, Effect> = {
  assume: Effect.OfInbox,
  freeze: Effect.OfInbox,
  prefer: Effect.OfInbox,
  importClauses: Effect.OfInbox,
  adopt: Effect.OfInbox,
  skipIds: Effect.OfArguments,
  grow: Effect.OfArguments,
  expect: Effect.OfArguments,
  load: Effect.OfArguments,
  block: Effect.OfArguments,
  run: Effect.OfArguments,
  propagate: Effect.OfArguments,
  simplify: Effect.OfArguments,
  inherit: Effect.OfArguments,
  split: Effect.OfArguments,
  finish: Effect.OfArguments,
  variables: Effect.None,
  externalVariables: Effect.None,
  inbox: Effect.None,
  values: Effect.None,
  assigned: Effect.None,
  fixed: Effect.None,
  failed: Effect.None,
  constraintHints: Effect.None,
  listClauses: Effect.None,
  hasImports: Effect.None,
  finalId: Effect.None,
  stepLog: Effect.None,
  proofBytes: Effect.None,
  exported: Effect.None,
  clearOutput: Effect.None,
  statistics: Effect.None,
  stepsByOrigin: Effect.None,
};
const RECORDED = (Object.keys(EFFECTS) as CallName[]).filter((name) => EFFECTS[name] !== Effect.None);

const NO_WORDS = new Int32Array(0);
const MILLISECONDS_BETWEEN_PAUSES = 5;

export class Recording {
  /** For each call: its index in RECORDED, its inbox, its arguments and its result. */
  private tape: Tape | undefined = new Tape();
  /** Where the last call that returned ends on the tape. */
  private end = 0;
  /** The host has taken the output of the calls up to here. */
  private outputTaken = 0;
  private inbox: Int32Array = NO_WORDS;
  /** How much of the inputs the calls that were repeated have used. */
  private readonly used = { words: 0, externals: 0 };

  /** The recording is given up once it takes more bytes than `maxBytes` allows. */
  constructor(
    private readonly inputs: Inputs,
    private readonly maxBytes: () => number,
  ) {}

  get isComplete(): boolean {
    return this.tape !== undefined;
  }

  /** The same engine, with its calls recorded. It must be new. */
  attachTo(engine: EngineHandle): EngineHandle {
    return {
      ...engine,
      ...Object.fromEntries(RECORDED.map((name) => [name, this.recorded(name, engine[name] as Call)])),
      inbox: (size) => {
        this.inbox = engine.inbox(size);
        return this.inbox;
      },
      clearOutput: () => {
        engine.clearOutput();
        this.outputTaken = this.end;
      },
    };
  }

  /** Repeats the calls on a new engine, and leaves it the output that the host has yet to take. If stopped, it can go on. */
  *replayOn(engine: EngineHandle): Task<void> {
    const { tape } = this;
    if (!tape) throw new Error("an incomplete recording cannot be replayed");
    // A view would keep all of WebAssembly's memory alive.
    this.inbox = NO_WORDS;
    if (tape.position === 0) this.nameVariables(engine, 0);
    while (tape.position < this.end) {
      yield;
      const pauseAt = performance.now() + MILLISECONDS_BETWEEN_PAUSES;
      do {
        this.repeatNext(tape, engine);
        if (tape.position <= this.outputTaken) engine.clearOutput();
      } while (tape.position < this.end && performance.now() < pauseAt);
    }
  }

  private recorded(name: CallName, call: Call): Call {
    const index = RECORDED.indexOf(name);
    const copiesInbox = EFFECTS[name] === Effect.OfInbox;
    const notesInboxSize = copiesInbox || name === "block";
    return (...values) => {
      const { tape, inbox } = this;
      if (!tape) return call(...values);
      tape.write(index);
      if (notesInboxSize) tape.write(inbox.length);
      if (copiesInbox) for (let at = 0; at < inbox.length; at++) tape.write(inbox[at]);
      tape.write(values.length);
      for (const value of values) tape.write(value);
      const result = call(...values);
      tape.write(result);
      this.end = tape.size;
      if (tape.size > this.maxBytes()) this.tape = undefined;
      return result;
    };
  }

  private repeatNext(tape: Tape, engine: EngineHandle): void {
    const readNumber = (): number => tape.read() as number;
    const name = RECORDED[readNumber()];
    if (EFFECTS[name] === Effect.OfInbox) {
      const inbox = engine.inbox(readNumber());
      for (let at = 0; at < inbox.length; at++) inbox[at] = readNumber();
    } else if (name === "block") {
      this.fillInbox(engine, readNumber());
      // The clause's closing 0 is not in the inbox.
      this.used.words++;
    }
    const values = Array.from({ length: readNumber() }, () => tape.read());
    if (name === "load") this.fillInbox(engine, values[0] as number);
    const known = engine.variables();
    const result = (engine[name] as Call)(...values);
    invariant(result === tape.read(), "both builds answer a call alike");
    if (name === "grow") this.nameVariables(engine, known);
  }

  private fillInbox(engine: EngineHandle, size: number): void {
    this.inputs.readWords(this.used.words, engine.inbox(size));
    this.used.words += size;
  }

  /** Gives the engine's variables from `first` on their numbers in the formula. */
  private nameVariables(engine: EngineHandle, first: number): void {
    const start = first === 0 ? 0 : this.used.externals;
    this.used.externals = start + engine.variables() - first;
    engine.externalVariables().set(this.inputs.externals().subarray(start, this.used.externals), first);
  }
}
