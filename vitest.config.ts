import { defineConfig } from "vitest/config";

const tags = [
  {
    name: "slow",
    description: "Takes seconds, or starts a program for each row. `npm run test:slow` runs it.",
  },
  { name: "protoc", description: "Needs protoc itself. `npm run test:slow` runs it." },
];

export default defineConfig({
  test: {
    // Vitest's default leaves a core idle, which on a small machine is half of them.
    maxWorkers: "100%",
    projects: [
      {
        test: {
          name: "source",
          include: ["test/{engine,worker,app}/**/*.test.ts"],
          // The engine keeps no state between calls, so one copy of it serves every file.
          isolate: false,
          tags,
          testTimeout: 120_000,
        },
      },
      { test: { name: "built", include: ["test/{cli,scripts}/**/*.test.ts"], tags, testTimeout: 120_000 } },
      {
        test: {
          name: "conformance",
          include: ["conformance/**/*.test.ts"],
          globalSetup: "conformance/report-skipped.ts",
          testTimeout: 900_000,
          hookTimeout: 900_000,
        },
      },
    ],
  },
});
