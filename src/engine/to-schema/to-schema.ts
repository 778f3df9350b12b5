import { type Diagnostic, groupRepeats, hasErrors, type Result } from "../diagnostic.ts";
import { changedOptions, optionFaults, resolveOptions, type ToSchemaOptions } from "../options.ts";
import { type Output, tooMuchOutput } from "../output.ts";
import type { Model, NamedType } from "../proto/model.ts";
import { isClassic, settleOptions, TARGETS } from "../targets.ts";
import { checkPluginOptions } from "./check-plugin-options.ts";
import { classicSchemas } from "./classic/classic.ts";
import { flavourOf } from "./flavours/flavours.ts";
import { modernSchemas } from "./modern.ts";
import { noteOtherGenerators } from "./other-generators/notes.ts";
import { chooseRoots } from "./roots.ts";

/** One output for each top-level message and enum of the model's inputs. Their text is made on demand. */
export function toSchemas(model: Model, given: Partial<ToSchemaOptions> = {}): Result<Output[]> {
  const started = performance.now();
  const options = settleOptions(given);
  const found = model.files.flatMap((file) => (file.builtin ? [] : checkPluginOptions(file)));
  const roots = chooseRoots(model, options, found);
  for (const file of isClassic(options) ? [] : model.inputs)
    for (const note of noteOtherGenerators(file, options.openapi_annotations)) found.push(note);
  found.push(...optionFaults("to-schema", given), ...overruled(resolveOptions("to-schema", given)));
  if (/[#\s]/.test(options.id_base))
    found.push({
      severity: "error",
      code: "bad-option",
      message: "id_base is the start of a URI, so it cannot hold a # or a space.",
    });
  const written = (isClassic(options) ? classicSchemas : modernSchemas)(model, roots, options);
  if (roots.length === 0) {
    const what = flavourOf(options).canBeRoot ? "message" : "message or enum";
    const message = `There is no ${what} to write a schema for.`;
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

/** A note for each option that was set, although the target decides otherwise. */
function overruled(options: ToSchemaOptions): Diagnostic[] {
  const code = isClassic(options) ? "not-in-classic" : "decided-by-target";
  return Object.entries(changedOptions("to-schema", options)).flatMap(([name, value]): Diagnostic[] => {
    const decision = TARGETS[options.target].decides[name];
    if (!decision || decision.value === value) return [];
    return [
      {
        severity: "note",
        code,
        message: `${name} does nothing in the ${options.target} target: ${decision.reason}`,
      },
    ];
  });
}

/** The self-contained schema of any one type, nested or not, whichever files the options would write. They are taken as settled. */
export function schemaOfType(model: Model, type: NamedType, options: ToSchemaOptions): Result<Output> {
  const alone = {
    ...options,
    bundle: false,
    id_base: "",
    annotate: false,
    type_names_with_no_package: false,
  };
  const { value, diagnostics } = isClassic(options)
    ? classicSchemas(model, [type], alone)
    : modernSchemas(model, [type], alone, true);
  const output = value?.[0];
  const refusal = output && tooMuchOutput([output]);
  return refusal ? { diagnostics: [...diagnostics, refusal] } : { value: output, diagnostics };
}
