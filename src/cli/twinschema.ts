#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { version } from "../../package.json";
import { type Flags, readArguments } from "./arguments.ts";
import { chooseEncoding } from "./decoding.ts";
import { againstIn } from "./folders.ts";
import { Reporter } from "./reporter.ts";
import { guardOutput, writeOutput } from "./standard-output.ts";
import { runToProto } from "./to-proto.ts";
import { runToSchema } from "./to-schema.ts";
import { UsageError, usage } from "./usage.ts";

const SITE = "../site";

async function run(reporter: Reporter): Promise<number> {
  const { command, flags, files } = readArguments(process.argv.slice(2));
  chooseEncoding(flags.encoding);
  if (flags.help || flags.version) writeOutput(flags.help ? usage() : `${version}\n`);
  else if (command === "to-schema") {
    // Most runs end before optimised code pays for its compiling, so only what is very hot gets it. Later V8s lack the flag.
    if (process.versions.v8.startsWith("11.")) setFlagsFromString("--interrupt-budget=400000");
    await runToSchema(files, flags, reporter);
  } else if (command === "to-proto") await runToProto(files, flags, reporter);
  else if (command === "validate") {
    const { isWatched, watch } = await import("./validate/watchdog.ts");
    guardOutput();
    if (!isWatched) return watch(new URL(import.meta.url), reporter);
    await validate(files, flags, reporter);
  } else {
    const { serve } = await import("./serve.ts");
    await serve(fileURLToPath(new URL(SITE, import.meta.url)), flags.port, reporter);
  }
  return reporter.exitCode(flags.strict ?? false);
}

async function validate(files: readonly string[], flags: Flags, reporter: Reporter): Promise<void> {
  const against = flags.against && againstIn(flags.against, reporter);
  if (reporter.hasErrors) return;
  const { runValidate } = await import("./validate/run.ts");
  await runValidate(files, { ...flags, against }, reporter);
}

async function main(): Promise<void> {
  const reporter = new Reporter("twinschema");
  try {
    process.exitCode = await run(reporter);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    reporter.error(undefined, "usage", `${error.message} See twinschema --help.`);
    process.exitCode = 2;
  }
}

void main();
