import { LimitError } from "../../base/errors.js";
import { takeoverNotice } from "../../wasm/handle.js";

export const OUTGROWN_NOTICE = takeoverNotice("the run has outgrown WebAssembly's memory");

/** A call found WebAssembly's memory full. It stopped halfway, so that engine is of no more use. */
export class MemoryOutgrown extends LimitError {
  constructor() {
    super("out of memory: WebAssembly can get no more; the js engine is slower but can grow further");
  }
}
