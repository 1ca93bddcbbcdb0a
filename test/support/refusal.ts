import { Refusal } from "../../checker/kernel/index.js";

/** Whether the kernel lets the action pass. Any error but a refusal is thrown on. */
export function isAccepted(action) {
  try {
    action();
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}
