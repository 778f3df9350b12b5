import { parseArgs } from "node:util";
import { type Direction, didYouMean, nearest, parseOptions } from "../engine/index.ts";
import { presetOptions } from "./presets.ts";
import type { Reporter } from "./reporter.ts";
import { UsageError } from "./usage.ts";

const FLAGS = {
  proto_path: { type: "string", short: "I", multiple: true },
  out: { type: "string", short: "o" },
  opt: { type: "string", multiple: true },
  preset: { type: "string" },
  previous: { type: "string" },
  against: { type: "string" },
  message: { type: "string" },
  with: { type: "string", multiple: true },
  each: { type: "boolean" },
  encoding: { type: "string" },
  port: { type: "string" },
  strict: { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const COMMANDS = {
  serve: ["port"],
  "to-schema": ["proto_path", "with", "preset", "opt", "out", "encoding", "strict"],
  "to-proto": ["proto_path", "with", "preset", "opt", "previous", "out", "encoding", "strict"],
  validate: ["against", "with", "message", "each", "proto_path", "preset", "opt", "encoding", "strict"],
};

export type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>["values"];

export function readArguments(args: string[]): {
  command: keyof typeof COMMANDS;
  flags: Flags;
  files: string[];
} {
  const { values: flags, positionals } = parse(args);
  const [name = "serve", ...files] = positionals;
  if (flags.help || flags.version || name === "help")
    return { command: "serve", flags: { help: !flags.version, version: flags.version }, files };
  if (!isCommand(name))
    throw new UsageError(`There is no command "${name}".${didYouMean(nearest(name, Object.keys(COMMANDS)))}`);
  const stray = Object.keys(flags).find((flag) => !COMMANDS[name].includes(flag));
  if (stray)
    throw new UsageError(
      `${name} does not take ${stray === "proto_path" ? "-I" : stray === "out" ? "-o" : `--${stray}`}.`,
    );
  if ((name === "serve") !== (files.length === 0))
    throw new UsageError(
      name === "serve"
        ? "serve takes no files."
        : `${name} needs at least one file, or - for standard input.`,
    );
  return { command: name, flags, files };
}

function isCommand(name: string): name is keyof typeof COMMANDS {
  return Object.hasOwn(COMMANDS, name);
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    const unknown = /^Unknown option '(-[^']*)'/.exec(error instanceof Error ? error.message : "")?.[1];
    const hint = didYouMean(
      nearest(
        unknown ?? "",
        Object.keys(FLAGS).map((flag) => `--${flag}`),
      ),
    );
    throw new UsageError(
      unknown ? `There is no flag ${unknown}.${hint}` : error instanceof Error ? error.message : `${error}`,
    );
  }
}

/** A bad value is wrong usage; an unknown name is only a warning, as in the plugin. */
export function readOptions<D extends Direction>(direction: D, flags: Flags, reporter: Reporter) {
  const { value, diagnostics } = parseOptions(direction, flags.opt?.join(",") ?? "");
  const error = diagnostics.find(({ severity }) => severity === "error");
  if (error) throw new UsageError(error.message);
  reporter.report(diagnostics);
  return { ...presetOptions(direction, flags.preset), ...value };
}

/** `-I=DIR` and lists of folders are protoc's spellings. */
export function includesOf(flags: Flags): string[] {
  return (flags.proto_path ?? []).flatMap((list) =>
    list.replace(/^=/, "").split(process.platform === "win32" ? ";" : ":"),
  );
}
