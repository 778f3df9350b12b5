// Converts and validates typical files with the built command, and saves the code that V8 compiled for that.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import v8 from "node:v8";
import { isMainThread, Worker } from "node:worker_threads";

const require = createRequire(import.meta.url);
const COMMAND = require.resolve("../dist/commands/twinschema.cjs");
const PROTOS = ["common", "iamcredentials"].map((name) => `google/iam/credentials/v1/${name}.proto`);

/** Resolves once the command has nothing left to do. */
function run(...args) {
  process.argv.splice(2, Infinity, ...args);
  delete require.cache[COMMAND];
  require(COMMAND);
  return new Promise((resolve) => process.once("beforeExit", resolve));
}

// On the main thread, validate would do its work in a thread of its own. The payload's findings are of no interest.
if (isMainThread) new Worker(new URL(import.meta.url), { stdout: true, stderr: true });
else {
  const out = mkdtempSync(join(tmpdir(), "twinschema-"));
  // A cache holds only under the flags that it was saved with, and the command sets one after loading it.
  v8.setFlagsFromString = () => {};
  writeFileSync(join(out, "payload.json"), '{"email": "a", "userName": 1}');
  await run("to-schema", "-o", out, "-Inode_modules/google-proto-files", ...PROTOS);
  await run("validate", "--against", "src/app/examples/signup.proto", join(out, "payload.json"));
  require("../dist/commands/code-cache.cjs").saveCodeCache();
  rmSync(out, { recursive: true });
}
