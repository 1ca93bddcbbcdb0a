import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { bindImports } from "./test/support/bind-imports.js";
import { longestFirst } from "./test/support/longest-first.js";

/** `npm run test:slow` runs these: they start servers, a browser, Lean, npm or many processes, or search for long. */
const SLOW = [
  "test/samples.test.ts",
  "test/cli/{drop-in,faults,fuzz,lean,outside-*,reduce}.test.ts",
  "test/parallel/{connecting,jobs,redis,resuming}.test.ts",
  "test/package/{git,page,tarball}.test.ts",
  "test/checker/threads.test.ts",
  "test/api/sequences.test.ts",
  "test/logic/counting.test.ts",
  "test/solver/{answers,chrono,pairwise,restore,sums}.test.ts",
  "test/tools/tiny-cdcl.test.ts",
  "test/verify/replay.test.ts",
];

/** Files that mostly wait alternate with files that compute, so that they overlap. */
const LONGEST = [
  "parallel/resuming",
  "solver/pairwise",
  "package/git",
  "parallel/redis",
  "package/page",
  "samples",
  "verify/replay",
  "solver/sums",
];

export default defineConfig({
  plugins: [bindImports()],
  test: {
    testTimeout: 120_000 * Number(process.env.QEDSAT_RUNS ?? 1),
    maxWorkers: "100%",
    // The tests start Node hundreds of times and use no network, so it need not load certificates.
    env: { NODE_EXTRA_CA_CERTS: "" },
    sequence: { sequencer: longestFirst(LONGEST) },
    projects: [
      { extends: true, test: { name: "quick", include: ["test/**/*.test.ts"], exclude: SLOW } },
      {
        extends: true,
        test: {
          name: "slow",
          include: SLOW,
          // Many of these wait for a server, a lease or a timeout, and one more worker has the core meanwhile.
          maxWorkers: availableParallelism() + 1,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
