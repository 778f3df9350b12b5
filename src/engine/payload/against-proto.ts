import { groupRepeats, type Result } from "../diagnostic.ts";
import { groupBy } from "../group-by.ts";
import { openSchema } from "../json-schema/open.ts";
import { optionFaults, type ToSchemaOptions } from "../options.ts";
import { type Message, type Model, type NamedType, typesUsedBy } from "../proto/model.ts";
import { fieldsByKey } from "../proto/names.ts";
import { hasOwnJson } from "../proto/well-known.ts";
import { isClassic, settleOptions, TARGETS } from "../targets.ts";
import { pluginFlag } from "../to-schema/plugin-options.ts";
import { schemaOfType } from "../to-schema/to-schema.ts";
import type { Candidate } from "./best-fit.ts";
import { PayloadChecker } from "./checker.ts";
import { type Change, explainDifference } from "./differences.ts";
import { ProtobufCodec } from "./protobuf/codec.ts";
import { RuleChecker } from "./rules/rule-checker.ts";
import { CompiledSchema } from "./schema/compiled-schema.ts";
import { type OtherNames, UncheckedFinder } from "./schema/unchecked.ts";
import { Spelling } from "./spelling.ts";

/**
 * A checker for payloads of one message or enum, under the schema that these options give.
 * Beside a checker, the diagnostics are about the rules that it cannot use.
 */
export async function checkerForProto(
  model: Model,
  type: NamedType,
  given: Partial<ToSchemaOptions> = {},
): Promise<Result<PayloadChecker>> {
  const options = settleOptions(given);
  const schemas = new Map<string, Promise<Result<CompiledSchema>>>();
  const schemaWith = (change: Change) => {
    // Another target leaves open what this one had decided.
    const changed = { ...(change.target ? settleOptions({ ...options, ...change }) : options), ...change };
    const key = JSON.stringify(changed);
    const schema = schemas.get(key) ?? compile(model, type, changed);
    schemas.set(key, schema);
    return schema;
  };
  const { value: schema, diagnostics } = await schemaWith({});
  if (!schema) return { diagnostics };

  const { rootKey } = TARGETS[options.target];
  const spelling = new Spelling(options);
  const isClosed = (message: Message) =>
    options.disallow_additional_properties ||
    pluginFlag(message, "message", "disallow_additional_properties");
  const codec =
    type.kind === "message" ? await ProtobufCodec.create(model, type, spelling.keyOf, isClosed) : undefined;
  const rules = codec && (await RuleChecker.create(codec.message, codec.loaded, spelling.keyOf));
  const checker = new PayloadChecker({
    schema,
    codec,
    rules,
    withoutCodec: "Protobuf parses messages, and this is an enum.",
    subject: candidateOf(type),
    alternatives: () =>
      [...model.types.values()].filter(({ file }) => !file.builtin || file === type.file).map(candidateOf),
    unchecked: new UncheckedFinder(schema, customJsonNames(model)),
    spelling,
    sharesJson: true,
    isProtoJson: codec !== undefined && !describesOtherJson(codec.message, options),
    rootKey,
    explain: (payload, dispute) =>
      explainDifference(
        options,
        { ...dispute, schemaLength: schema.root.end },
        async (change) =>
          ((await schemaWith(change)).value?.judge(payload).errors.length === 0) === dispute.parses,
      ),
    forSamples: async () =>
      (
        await schemaWith({
          enforce_oneof: true,
          lenient_scalars: false,
          ...((isClassic(options) || rootKey) && { target: "2020-12" }),
        })
      ).value,
  });
  const ignored = groupRepeats(diagnostics.filter(({ code }) => code === "bad-rule"));
  return {
    value: checker,
    diagnostics: [...optionFaults("to-schema", given), ...ignored, ...(rules?.faults() ?? [])],
  };
}

async function compile(
  model: Model,
  type: NamedType,
  options: ToSchemaOptions,
): Promise<Result<CompiledSchema>> {
  const { value: output, diagnostics } = schemaOfType(model, type, options);
  if (!output) return { diagnostics };
  const opened = await openSchema({ schema: { path: output.name, text: output.text() } }, "schema");
  const root = opened.value?.documents[0]?.root;
  if (!opened.value || !root) return { diagnostics: opened.diagnostics };
  const compiled = await CompiledSchema.create(opened.value, root, true);
  return compiled.value ? { ...compiled, diagnostics } : compiled;
}

/** With these options the user asks for a schema of JSON that protobuf does not take. */
function describesOtherJson(message: Message, options: ToSchemaOptions): boolean {
  if (isClassic(options) || options.enums_trim_prefix) return true;
  const trims = (type: NamedType) => type.kind === "enum" && pluginFlag(type, "enum", "enums_trim_prefix");
  return !TARGETS[options.target].decides.enums_trim_prefix && [...typesUsedBy(message)].some(trims);
}

function candidateOf(type: NamedType): Candidate {
  return {
    name: type.fullName,
    keys: () => (type.kind === "enum" ? new Set() : hasOwnJson(type) ? undefined : fieldsByKey(type)),
  };
}

/** A `json_name` can be too unlike its field's name for a near miss to find. */
function customJsonNames({ types }: Model): OtherNames {
  const pairs = [...types.values()]
    .flatMap((type) =>
      type.kind === "message" ? type.fields.filter(({ options }) => options.has("json_name")) : [],
    )
    .flatMap(({ name, jsonName }) => [
      { key: name, other: jsonName },
      { key: jsonName, other: name },
    ]);
  const byKey = groupBy(pairs, ({ key }) => key);
  return (key) => byKey.get(key)?.map(({ other }) => other) ?? [];
}
