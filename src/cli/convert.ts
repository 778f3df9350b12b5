import { join } from "node:path";
import {
  type Output,
  type ProtoOutput,
  type Result,
  type ToProtoInput,
  toProto,
  toSchemas,
} from "../engine/index.ts";
import { type Flags, includesOf, readOptions } from "./arguments.ts";
import { isFile, readSource } from "./files.ts";
import { expandFolders, isFolder } from "./folders.ts";
import { emit } from "./outputs.ts";
import { loadProtos } from "./protos.ts";
import type { Reporter } from "./reporter.ts";
import { ReferencedFiles } from "./schemas.ts";

export async function runToSchema(files: readonly string[], flags: Flags, reporter: Reporter): Promise<void> {
  const options = readOptions("to-schema", flags, reporter);
  const { value: model, diagnostics: found } = await loadProtos(
    { inputs: files, further: flags.with, includes: includesOf(flags) },
    reporter,
  );
  reporter.report(found);
  if (!model) return;
  const { value: outputs = [], diagnostics } = toSchemas(model, options);
  reporter.report(diagnostics);
  await emit(outputs, flags.out, reporter);
}

export async function runToProto(files: readonly string[], flags: Flags, reporter: Reporter): Promise<void> {
  const options = readOptions("to-proto", flags, reporter);
  const previousFolder =
    flags.previous !== undefined && isFolder(flags.previous) ? flags.previous : undefined;
  const previousFile = previousFolder === undefined ? flags.previous : undefined;
  const previous = previousFile === undefined ? undefined : readSource(previousFile, reporter);
  if (previousFile !== undefined && !previous) return;
  const inputs = new Set(expandFolders(files, "schemas", reporter));
  const further = expandFolders(flags.with ?? [], "schemas", reporter).filter((file) => !inputs.has(file));
  const sources = [...inputs].flatMap(
    (file) => readSource(file, reporter, file === "-" ? "schema" : file) ?? [],
  );
  const given = [...sources, ...further.flatMap((file) => readSource(file, reporter) ?? [])];
  const referenced = new ReferencedFiles(given, includesOf(flags), reporter);
  const outputs = new Map<string, { output: Output; from: string }>();
  for (const schema of sources) {
    const input = { schema, others: given, findFile: referenced.finderFor(schema), previous, options };
    const { value, diagnostics } = await (previousFolder === undefined
      ? toProto(input)
      : toProtoAfter(input, previousFolder, reporter));
    reporter.report(diagnostics);
    if (!value) continue;
    const earlier = outputs.get(value.name)?.from;
    const text = value.text();
    // Only the text is kept, so that a long list of schemas does not pile up their trees.
    const output: Output = {
      name: value.name,
      size: () => text.length,
      text: () => text,
      sourceMap: () => [],
    };
    if (earlier === undefined) outputs.set(value.name, { output, from: schema.path });
    else
      reporter.error(
        schema.path,
        "file-name-clash",
        `This and ${earlier} would both be written to ${value.name}. Rename one, or convert them separately.`,
      );
  }
  await emit(
    [...outputs.values()].map(({ output }) => output),
    flags.out,
    reporter,
  );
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
    const message = `There is no ${path}, so the fields are numbered afresh.`;
    reporter.report([{ severity: "warning", code: "unreadable-file", message, file: input.schema.path }]);
    return fresh;
  }
  const previous = readSource(path, reporter);
  return previous ? toProto({ ...input, previous }) : { diagnostics: [] };
}
