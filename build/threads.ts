/** Worker threads load these by name, from beside the bundle that starts them. */
export const THREAD_ENTRIES = {
  "kernel-worker": "certify/node/kernel-worker.ts",
  "cube-worker": "parallel/threads/cube-worker.ts",
};
