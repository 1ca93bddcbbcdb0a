// How much memory a run can count on. The system kills a process that takes more, without a word.

import { totalmem } from "node:os";

/** The machine's memory in bytes, or the container's if that is less. */
export const usableMemory = (): number => Math.min(totalmem(), process.constrainedMemory() || totalmem());
