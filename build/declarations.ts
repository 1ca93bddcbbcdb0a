// Bundles the library's declarations. Only what an export reaches is kept, so users' compilers
// never see the engine's number types, zod or Node's modules.

import { join } from "node:path";
import { EXTERNAL_PACKAGES } from "./bundle.js";
import { ROOT } from "./root.js";

export async function bundleDeclarations(entries: Record<string, string>, folder: string): Promise<void> {
  // Loading the compiler takes longer than a whole build that has nothing to do.
  const [{ rollup }, { dts }] = await Promise.all([import("rollup"), import("rollup-plugin-dts")]);
  const bundle = await rollup({
    input: Object.fromEntries(Object.entries(entries).map(([name, path]) => [name, join(ROOT, path)])),
    external: [/^node:/, /^zod\b/, ...EXTERNAL_PACKAGES],
    treeshake: { moduleSideEffects: false },
    onwarn({ message }) {
      // Users' compilers spell out a type alias that has no public name, as test/package/users/ shows.
      if (!message.includes("private shared type")) throw new Error(message);
    },
    plugins: [dts({ tsconfig: join(ROOT, "tsconfig.json") })],
  });
  await bundle.write({ dir: folder, chunkFileNames: "chunk-[hash].d.ts" });
  await bundle.close();
}
