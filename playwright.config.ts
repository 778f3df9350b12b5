import { defineConfig } from "@playwright/test";
import { findChromium } from "./scripts/chromium.js";

const PORT = 4174;

/** The tests run on the production build, as `twinschema serve` gives it out. */
export default defineConfig({
  testDir: "e2e",
  timeout: 90_000,
  expect: { timeout: 15_000 },
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    baseURL: `http://127.0.0.1:${PORT}`,
    viewport: { width: 1360, height: 900 },
    permissions: ["clipboard-read", "clipboard-write"],
    launchOptions: { executablePath: await findChromium(), args: ["--disable-background-networking"] },
  },
  webServer: { command: `node dist/commands/twinschema.cjs serve --port ${PORT}`, port: PORT },
});
