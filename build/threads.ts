/** Worker threads load these by name, from beside the bundle that starts them. */
export const THREAD_ENTRIES = {
  "kernel-worker": "api/node/kernel-worker.ts",
  "cube-worker": "api/node/cubes/cube-worker.ts",
};
