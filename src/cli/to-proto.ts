import { join } from "node:path";
import {
  type Output,
  type ProtoOutput,
  type Result,
  type SourceFile,
  type ToProtoInput,
  toProto,
  toProtos,
} from "../engine/index.ts";
import { type Flags, includesOf, readOptions } from "./arguments.ts";
import { Declarations } from "./declarations.ts";
import { below, isFile, readSource } from "./files.ts";
import { expandFolders, isFolder, protosBelow } from "./folders.ts";
import { emit } from "./outputs.ts";
import type { Reporter } from "./reporter.ts";
import { ReferencedFiles } from "./schemas.ts";

interface Job {
  schemas: SourceFile[];
  /** The schemas and the further files. */
  others: SourceFile[];
  referenced: ReferencedFiles;
  options: ToProtoInput["options"];
  previousFile?: SourceFile;
  previousFolder?: string;
}

export async function runToProto(files: readonly string[], flags: Flags, reporter: Reporter): Promise<void> {
  const options = readOptions("to-proto", flags, reporter);
  const previousFolder =
    flags.previous !== undefined && isFolder(flags.previous) ? flags.previous : undefined;
  const previousPath = previousFolder === undefined ? flags.previous : undefined;
  const previousFile = previousPath === undefined ? undefined : readSource(previousPath, reporter);
  if (previousPath !== undefined && !previousFile) return;
  const inputs = new Set(expandFolders(files, "schemas", reporter));
  const further = expandFolders(flags.with ?? [], "schemas", reporter).filter((file) => !inputs.has(file));
  const schemas = [...inputs].flatMap(
    (file) => readSource(file, reporter, file === "-" ? "schema" : file) ?? [],
  );
  const others = [...schemas, ...further.flatMap((file) => readSource(file, reporter) ?? [])];
  const referenced = new ReferencedFiles(others, includesOf(flags), reporter);
  const convert = (options.split ?? "none") === "none" ? convertEach : convertTogether;
  const outputs = await convert(
    { schemas, others, referenced, options, previousFile, previousFolder },
    reporter,
  );
  await emit(outputs, flags.out, reporter);
}

async function convertTogether(job: Job, reporter: Reporter): Promise<Output[]> {
  const { schemas, others, options, previousFile, previousFolder } = job;
  const previous =
    previousFolder === undefined ? previousFile && [previousFile] : readFolder(previousFolder, reporter);
  // A file that is missing would lose its types their numbers.
  if (reporter.hasErrors) return [];
  const findFile = job.referenced.finderFor(...schemas);
  const { value = [], diagnostics } = await toProtos({ schemas, others, findFile, previous, options });
  reporter.report(diagnostics);
  return value;
}

/** Under the names that they had as outputs. */
function readFolder(folder: string, reporter: Reporter): SourceFile[] {
  const paths = protosBelow(folder);
  if (paths.length === 0) warnOfNoPrevious(`${folder} has no .proto file`, undefined, reporter);
  return paths.flatMap((path) => readSource(path, reporter, below(folder, path)) ?? []);
}

function warnOfNoPrevious(reason: string, file: string | undefined, reporter: Reporter): void {
  const message = `${reason}, so the fields are numbered afresh.`;
  reporter.report([{ severity: "warning", code: "unreadable-file", message, file }]);
}

async function convertEach(job: Job, reporter: Reporter): Promise<Output[]> {
  const { others, options, previousFile: previous, previousFolder } = job;
  const outputs = new Map<string, { output: Output; from: string }>();
  const declared = new Declarations();
  for (const schema of job.schemas) {
    const input = { schema, others, findFile: job.referenced.finderFor(schema), previous, options };
    const { value, diagnostics } = await (previousFolder === undefined
      ? toProto(input)
      : toProtoAfter(input, previousFolder, reporter));
    reporter.report(diagnostics);
    if (!value) continue;
    const earlier = outputs.get(value.name)?.from;
    if (earlier !== undefined) {
      const message = `This and ${earlier} would both be written to ${value.name}. Rename one, or use --opt split=files, which keeps their folders.`;
      reporter.error(schema.path, "file-name-clash", message);
      continue;
    }
    const text = value.text();
    // Only the text is kept, so that a long list of schemas does not pile up their trees.
    const output = { name: value.name, size: () => text.length, text: () => text, sourceMap: () => [] };
    outputs.set(value.name, { output, from: schema.path });
    declared.add(value, schema.path);
  }
  declared.warnOfClashes(reporter);
  return [...outputs.values()].map(({ output }) => output);
}

/** The previous .proto is the one in `folder` that has the output's name, which only a conversion tells. */
async function toProtoAfter(
  input: ToProtoInput,
  folder: string,
  reporter: Reporter,
): Promise<Result<ProtoOutput>> {
  const fresh = await toProto(input);
  if (!fresh.value) return fresh;
  const path = join(folder, fresh.value.name);
  if (!isFile(path)) {
    warnOfNoPrevious(`There is no ${path}`, input.schema.path, reporter);
    return fresh;
  }
  const previous = readSource(path, reporter);
  return previous ? toProto({ ...input, previous }) : { diagnostics: [] };
}
