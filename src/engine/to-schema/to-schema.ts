import { type Diagnostic, groupRepeats, hasErrors, type Result } from "../diagnostic.ts";
import { OPTIONS, type OptionValues, resolveOptions, type ToSchemaOptions } from "../options.ts";
import type { Output } from "../output.ts";
import type { Model, NamedType } from "../proto/model.ts";
import { checkPluginOptions } from "./check-plugin-options.ts";
import { classicSchemas } from "./classic/classic.ts";
import { modernSchemas } from "./modern.ts";
import { chooseRoots } from "./roots.ts";

/** One output for each top-level message and enum of the model's inputs. Their text is made on demand. */
export function toSchemas(model: Model, given: Partial<ToSchemaOptions> = {}): Result<Output[]> {
  const started = performance.now();
  const options = resolveOptions("to-schema", given);
  const found = model.files.flatMap((file) => (file.builtin ? [] : checkPluginOptions(file)));
  const roots = chooseRoots(model, options, found);
  const isClassic = options.target === "classic";
  if (isClassic) found.push(...ignoredInClassic(options));
  const written = (isClassic ? classicSchemas : modernSchemas)(model, roots, options);
  if (roots.length === 0) {
    const message = "There is no message or enum to write a schema for.";
    found.push({ severity: "note", code: "no-output", message, file: model.inputs[0]?.path });
  }
  if (options.debug) {
    const messages = [
      `Loaded ${model.files.map((file) => (file.builtin ? `${file.path} (built in)` : file.path)).join(", ")}.`,
      `Reading and linking took ${model.milliseconds.toFixed(1)} ms.`,
      `Planning ${roots.length} of ${model.types.size} types took ${(performance.now() - started).toFixed(1)} ms.`,
    ];
    found.push(...messages.map((message): Diagnostic => ({ severity: "note", code: "debug", message })));
  }
  const diagnostics = groupRepeats([...found, ...written.diagnostics]);
  return { value: hasErrors(diagnostics) ? undefined : written.value, diagnostics };
}

function ignoredInClassic(options: OptionValues): Diagnostic[] {
  return OPTIONS["to-schema"]
    .filter(({ name, notInClassic }) => notInClassic && options[name])
    .map(({ name, notInClassic }) => ({
      severity: "note",
      code: "not-in-classic",
      message: `${name} does nothing in the classic target: ${notInClassic}`,
    }));
}

/** The self-contained schema of any one type, nested or not, whichever files the options would write. */
export function schemaOfType(
  model: Model,
  type: NamedType,
  given: Partial<ToSchemaOptions> = {},
): Result<Output> {
  const options = resolveOptions("to-schema", given);
  const write = options.target === "classic" ? classicSchemas : modernSchemas;
  const { value, diagnostics } = write(model, [type], {
    ...options,
    bundle: false,
    annotate: false,
    type_names_with_no_package: false,
  });
  return { value: value?.[0], diagnostics };
}
