import { toSchemas } from "../engine/index.ts";
import { type Flags, includesOf, readOptions } from "./arguments.ts";
import { emit } from "./outputs.ts";
import { loadProtos } from "./protos.ts";
import type { Reporter } from "./reporter.ts";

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
