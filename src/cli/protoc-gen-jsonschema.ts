#!/usr/bin/env node
import { buffer } from "node:stream/consumers";
import { version } from "../../package.json";
import { answerPlugin } from "../engine/index.ts";
import { Reporter } from "./reporter.ts";
import { outputTaken, writeOutput } from "./standard-output.ts";
import { optionHelp } from "./usage.ts";

const USAGE = `protoc-gen-jsonschema is a plugin: protoc or buf runs it. Its default target is classic.

  protoc --jsonschema_out=OPTIONS:DIR [--jsonschema_opt=OPTION]... FILE.proto...

Options:
${optionHelp("to-schema")}
`;

async function answer(): Promise<void> {
  const { response, diagnostics } = await answerPlugin(await buffer(process.stdin));
  new Reporter("protoc-gen-jsonschema").report(diagnostics);
  for (const part of response) {
    writeOutput(part);
    await outputTaken();
  }
}

const [argument] = process.argv.slice(2);
if (argument === "--version" || argument === "-version") writeOutput(`${version}\n`);
else if (argument === "--help" || argument === "-h") writeOutput(USAGE);
else if (argument !== undefined || process.stdin.isTTY) {
  process.stderr.write(USAGE);
  process.exitCode = 2;
} else void answer();
