import type { CompiledClass } from "./load.js";

/** Written by `npm run build`. */
export declare const ENCODER: CompiledClass;
