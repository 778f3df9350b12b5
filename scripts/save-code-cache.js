// Converts a typical file with the built command, and saves the code that V8 compiled for that.
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import v8 from "node:v8";

const require = createRequire(import.meta.url);
const out = mkdtempSync(join(tmpdir(), "twinschema-"));

// A cache holds only under the flags that it was saved with, and the command sets one after loading it.
v8.setFlagsFromString = () => {};
process.argv.splice(
  2,
  Infinity,
  "to-schema",
  "-o",
  out,
  "-Inode_modules/google-proto-files",
  "google/iam/credentials/v1/common.proto",
  "google/iam/credentials/v1/iamcredentials.proto",
);
process.on("exit", () => {
  require("../dist/commands/code-cache.cjs").saveCodeCache();
  rmSync(out, { recursive: true });
});
require("../dist/commands/twinschema.cjs");
