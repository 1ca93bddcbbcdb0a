import { defineConfig } from "vitest/config";
import { bindImports } from "./test/support/bind-imports.js";

/** `npm run test:slow` runs these: they start servers, a browser, Lean, npm or many processes, or search for long. */
const SLOW = [
  "test/samples.test.ts",
  "test/cli/{drop-in,faults,fuzz,lean,outside-*,reduce}.test.ts",
  "test/parallel/{connecting,jobs,redis,resuming}.test.ts",
  "test/package/{git,page,tarball}.test.ts",
  "test/checker/threads.test.ts",
  "test/api/sequences.test.ts",
  "test/solver/{answers,chrono,pairwise,restore}.test.ts",
  "test/tools/tiny-cdcl.test.ts",
  "test/verify/replay.test.ts",
];

export default defineConfig({
  plugins: [bindImports()],
  test: {
    testTimeout: 120_000 * Number(process.env.QEDSAT_RUNS ?? 1),
    maxWorkers: "100%",
    // The tests start Node hundreds of times and use no network, so it need not load certificates.
    env: { NODE_EXTRA_CA_CERTS: "" },
    projects: [
      { extends: true, test: { name: "quick", include: ["test/**/*.test.ts"], exclude: SLOW } },
      { extends: true, test: { name: "slow", include: SLOW } },
    ],
  },
});
