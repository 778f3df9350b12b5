import { groupRepeats, type Result } from "../../diagnostic.ts";
import type { DiagnosticCode } from "../../diagnostic-codes.ts";
import type { Loader } from "../load.ts";
import type { Model, ProtoFile } from "../model.ts";
import type { ParsedFile } from "../parse/file.ts";
import { linkFile } from "./link.ts";
import { reportMissing } from "./missing-imports.ts";
import { Symbols } from "./symbols.ts";

export interface Linked {
  result: Result<Model>;
  /** The names that were not found. */
  unknown: string[];
  /** Every file, those with errors too. */
  files: ProtoFile[];
}

/** Loads the inputs' imports and links everything. An error with a `tolerated` code does not keep its file out of the model. */
export async function linkAll(
  loader: Loader,
  inputs: readonly ParsedFile[],
  tolerated: readonly DiagnosticCode[] = [],
): Promise<Linked> {
  for (const input of inputs) await loader.loadImports(input);
  const symbols = new Symbols();
  const lacking = loader.loaded.map(({ file, report }) => linkFile(symbols, file, report));
  const unknown = lacking.flatMap((names) => [...names.unknown]);
  const needed = new Set(lacking.flatMap((names) => [...names.needed]));
  for (const { parsed, line } of loader.missing) reportMissing(parsed.report, line, needed.has(line));
  const broken = new Set<ProtoFile | undefined>();
  for (const { file, report, isInCycle } of loader.loaded) {
    const isFaulty =
      report.full ||
      report.diagnostics.some(({ severity, code }) => severity === "error" && !tolerated.includes(code));
    if (isFaulty || isInCycle || file.imports.some((line) => broken.has(line.file))) broken.add(file);
  }
  for (const type of symbols.types.values()) {
    if (type.kind !== "message" || type.extendedBy.length === 0) continue;
    type.extendedBy = type.extendedBy
      .filter(({ file }) => !broken.has(file))
      .sort((a, b) => a.number - b.number);
  }
  const diagnostics = loader.loaded.flatMap(({ report }) => {
    const errors = report.diagnostics.filter(({ severity }) => severity === "error");
    const others = groupRepeats(report.diagnostics.filter(({ severity }) => severity !== "error"));
    return [...errors, ...others].sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
  });
  const sound = (files: readonly ParsedFile[]) =>
    [...new Set(files)].map(({ file }) => file).filter((file) => !broken.has(file));
  const model = {
    files: sound(loader.loaded),
    inputs: sound(inputs),
    types: symbols.types,
    milliseconds: performance.now() - loader.started,
  };
  return {
    result: { value: model.inputs.length > 0 ? model : undefined, diagnostics },
    unknown,
    files: loader.loaded.map(({ file }) => file),
  };
}
