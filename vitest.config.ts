import { defineConfig } from "vitest/config";

const timeouts = { testTimeout: 180_000, hookTimeout: 600_000 };

export default defineConfig({
  test: {
    projects: [
      {
        test: { ...timeouts, name: "node", include: ["test/**/*.test.ts"], exclude: ["test/spark/**"], maxWorkers: 2 },
      },
      {
        // One file at a time: they share a server, and the fault tests kill its processes.
        test: {
          ...timeouts,
          name: "spark",
          include: ["test/spark/**/*.test.ts"],
          globalSetup: "test/support/spark-setup.ts",
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
