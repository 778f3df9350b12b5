import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    projects: [
      { test: { name: "unit", include: ["src/**/*.test.ts", "test/**/*.test.ts"], testTimeout: 120_000 } },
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
