import { type Direction, OPTIONS } from "../engine/index.ts";

/** A mistake in the command line itself. It ends the run with exit code 2. */
export class UsageError extends Error {}

const HELP_COLUMN = 36;

export function optionHelp(direction: Direction): string {
  const lines = OPTIONS[direction].map((spec) => {
    const value =
      spec.kind === "flag"
        ? ""
        : spec.kind === "choice"
          ? `=${spec.choices.join("|")}`
          : spec.kind === "list"
            ? "=[A+B]"
            : "=…";
    const label = `  ${spec.name}${value}`;
    const lead =
      label.length < HELP_COLUMN ? label.padEnd(HELP_COLUMN) : `${label}\n${" ".repeat(HELP_COLUMN)}`;
    return lead + spec.help;
  });
  return lines.join("\n");
}

export function usage(): string {
  return `Twinschema converts Protocol Buffers to JSON Schema and back.

  twinschema [serve] [--port N]
  twinschema to-schema [-I DIR]... [--with FILE]... [--preset NAME] [--opt LIST] [-o DIR] FILE.proto...
  twinschema to-proto [-I DIR]... [--with FILE]... [--preset NAME] [--opt LIST] [--previous OLD.proto] [-o DIR] SCHEMA...
  twinschema validate --against FILE [--with FILE]... [--message NAME] [--each] [-I DIR]... [--preset NAME] [--opt LIST] PAYLOAD...

  -I DIR       where imports are found, before the built-in ones, and where a $ref may lead
  --with FILE  a further .proto or schema, for Any types and references
  --each       the items of a top-level list are the payloads
  -o DIR       write every output there; without it the first is printed
  --previous OLD.proto
               an earlier output, or a folder of them, whose names and numbers are kept
  --preset NAME
               a set of options: prints or accepts for a .proto (the JSON that protobuf prints, or all
               that it accepts), grpc or keep-json for a schema (a new gRPC API, or the same JSON)
  --opt LIST   comma-separated options, as for protoc; they add to a preset
  --encoding NAME
               how to read files that are not UTF-8 or UTF-16, such as gbk; detected by default
  --strict     exit with 1 on warnings too
  -            in place of a file: standard input
  DIR          in place of a file: the fitting files below it

Options from proto to JSON Schema:
${optionHelp("to-schema")}

Options from JSON Schema to proto:
${optionHelp("to-proto")}
`;
}
