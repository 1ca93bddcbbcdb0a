// Starts an elaborator of the wanted build, or the plain one if WebAssembly is not available.

import { ELABORATOR_BASE64 } from "../../../wasm/elaborator.generated.js";
import type { Build } from "../../../wasm/load.js";
import { EmbeddedModule, startBuild } from "../../../wasm/load.js";
import { Elaborator } from "./elaborator.js";

/** An elaborator of either build. Its arrays are views, valid until the next call. */
export interface ElaboratorHandle
  extends Pick<Elaborator, "delete" | "turnAround" | "justify" | "finish" | "mark" | "takeMark"> {
  readonly build: Build;
  /** WebAssembly gives a boolean as 0 or 1. */
  add(id: number, size: number): boolean | number;
  remove(id: number): boolean | number;
  expectsRat(): boolean | number;
  /** Has room for at least `size` literals. */
  inbox(size: number): Int32Array;
  latestId(): number;
  /** How many words `takeSteps` would give. */
  stepWords(): number;
  /** The words of the steps made since the last call. */
  takeSteps(): Int32Array;
}

type Setup = ConstructorParameters<typeof Elaborator>;

/** What `exports.asc.ts` and the runtime export. */
interface Exports extends Omit<ElaboratorHandle, "build" | "inbox" | "delete" | "takeSteps"> {
  memory: WebAssembly.Memory;
  create(...setup: Setup): void;
  inbox(size: number): number;
  deleteClause: Elaborator["delete"];
  steps(): number;
  takeStepsSize(): number;
  __collect(): void;
}

const MODULE = new EmbeddedModule(ELABORATOR_BASE64);
const MIN_INBOX = 1 << 10;

export function startElaborator(
  wanted: Build,
  setup: Setup,
  onNotice: (text: string) => void,
): ElaboratorHandle {
  return startBuild(
    wanted,
    { wasm: () => wasmElaborator(setup), js: () => plainElaborator(setup) },
    onNotice,
  );
}

function plainElaborator(setup: Setup): ElaboratorHandle {
  const elaborator = new Elaborator(...setup);
  return {
    build: "js",
    add: (id, size) => elaborator.add(id, size),
    delete: (size, keepsUnits) => elaborator.delete(size, keepsUnits),
    latestId: () => elaborator.steps.latestId,
    stepWords: () => elaborator.steps.log.words.size,
    turnAround: (latestId, idStride) => elaborator.turnAround(latestId, idStride),
    mark: (id) => elaborator.mark(id),
    takeMark: () => elaborator.takeMark(),
    remove: (id) => elaborator.remove(id),
    justify: (id, size, allowsRat) => elaborator.justify(id, size, allowsRat),
    expectsRat: () => elaborator.expectsRat(),
    finish: () => elaborator.finish(),
    inbox(size) {
      elaborator.inbox.resize(size);
      return elaborator.inbox.items;
    },
    takeSteps() {
      const { items, size } = elaborator.steps.log.words;
      elaborator.steps.log.words.clear();
      return items.subarray(0, size);
    },
  };
}

function wasmElaborator(setup: Setup): ElaboratorHandle {
  const wasm = MODULE.instantiate() as unknown as Exports;
  const { memory } = wasm;
  // Addresses above 2 GiB come back negative.
  const view = (address: number, length: number): Int32Array =>
    new Int32Array(memory.buffer, address >>> 0, length);
  wasm.create(...setup);
  let inbox: Int32Array = new Int32Array(0);
  return {
    ...wasm,
    build: "wasm",
    delete: wasm.deleteClause,
    inbox(size) {
      if (size < inbox.length) return inbox;
      // Growing the memory detaches the view. That is also a good time to free outgrown arrays.
      wasm.__collect();
      const length = Math.max(size + 1, MIN_INBOX);
      inbox = view(wasm.inbox(length), length);
      return inbox;
    },
    takeSteps: () => view(wasm.steps(), wasm.takeStepsSize()),
  };
}
