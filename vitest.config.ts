import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000 * Number(process.env.QEDSAT_RUNS ?? 1),
    maxWorkers: "100%",
    // The tests start Node hundreds of times and use no network, so it need not load certificates.
    env: { NODE_EXTRA_CA_CERTS: "" },
  },
});
