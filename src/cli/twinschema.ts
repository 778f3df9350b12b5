#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { version } from "../../package.json";
import { readArguments } from "./arguments.ts";
import { runToProto, runToSchema } from "./convert.ts";
import { Reporter } from "./reporter.ts";
import { UsageError, usage } from "./usage.ts";

const SITE = "../site";

// A reader such as `head` may leave before the output ends.
process.stdout.on("error", () => process.exit());

const reporter = new Reporter("twinschema");
try {
  let watchedCode: number | undefined;
  const { command, flags, files } = readArguments(process.argv.slice(2));
  if (flags.help || flags.version) process.stdout.write(flags.help ? usage() : `${version}\n`);
  else if (command === "to-schema") await runToSchema(files, flags, reporter);
  else if (command === "to-proto") await runToProto(files, flags, reporter);
  else if (command === "validate") {
    const { isWatched, watch } = await import("./watchdog.ts");
    if (isWatched) await (await import("./validate.ts")).runValidate(files, flags, reporter);
    else watchedCode = await watch(new URL(import.meta.url), reporter);
  } else
    await (await import("./serve.ts")).serve(
      fileURLToPath(new URL(SITE, import.meta.url)),
      flags.port,
      reporter,
    );
  process.exitCode = watchedCode ?? reporter.exitCode(flags.strict ?? false);
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  reporter.error(undefined, "usage", `${error.message} See twinschema --help.`);
  process.exitCode = 2;
}
