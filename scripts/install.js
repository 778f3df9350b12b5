// Installs whatever is missing, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { findChromium } from "./chromium.js";

const run = (command) => spawnSync(command, { stdio: "inherit", shell: true }).status === 0;

function fail(message) {
  console.error(message);
  process.exit(1);
}

const stamp = "node_modules/.package-lock.json";
const isInstalled = existsSync(stamp) && statSync(stamp).mtimeMs >= statSync("package-lock.json").mtimeMs;
if (!isInstalled && !run("npm ci --ignore-scripts --include=dev --no-audit --no-fund"))
  fail("The packages could not be installed.");

if (process.argv.includes("--chromium") && !(await findChromium())) {
  // As root on Debian, its own package also brings the libraries that Chromium needs.
  const canUseApt = process.getuid?.() === 0 && existsSync("/usr/bin/apt-get");
  if (canUseApt) run("apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium");
  if (!(await findChromium())) run("npx playwright install --with-deps --no-shell chromium");
  if (!(await findChromium()))
    fail("No Chromium could be installed. Install one, and put its path in CHROMIUM.");
}
