import type { Result } from "../diagnostic.ts";
import { groupBy } from "../group-by.ts";
import type { JsonNode } from "../json/tree.ts";
import { openSchema } from "../json-schema/open.ts";
import { OPTIONS, PRESETS, resolveOptions, type ToSchemaOptions } from "../options.ts";
import type { Model, NamedType } from "../proto/model.ts";
import { schemaOfType } from "../to-schema/to-schema.ts";
import { PayloadChecker } from "./checker.ts";
import { ProtobufCodec } from "./protobuf/codec.ts";
import type { Difference } from "./report.ts";
import { CompiledSchema } from "./schema/compiled-schema.ts";

type Change = Partial<ToSchemaOptions>;

const turn = (name: keyof ToSchemaOptions, isOn: boolean) => ({
  change: { [name]: isOn },
  title: `Turn ${isOn ? "on" : "off"} ${name}`,
});

/** Each way in which a schema can be stricter than protobuf, or looser, with the option that decides it. */
const CAUSES: { parses: boolean; reason: string; change: Change; title: string }[] = [
  {
    parses: true,
    reason: "The classic schema differs from ProtoJSON here.",
    change: { target: "2020-12" },
    title: "Use the 2020-12 target",
  },
  {
    parses: true,
    reason: "Protobuf takes both the proto name and the JSON name of a field.",
    title: "Turn on proto_and_json_fieldnames",
    change: { proto_and_json_fieldnames: true, json_fieldnames: false },
  },
  {
    parses: true,
    reason: "Protobuf reads null as a field that is not set.",
    ...turn("allow_null_values", true),
  },
  {
    parses: true,
    reason: "Protobuf reads more spellings of a value than it prints.",
    ...turn("lenient_scalars", true),
  },
  { parses: true, reason: "Protobuf lets fields be left out.", ...turn("all_fields_required", false) },
  {
    parses: true,
    reason: "Protobuf reads 64-bit integers in quotes.",
    ...turn("disallow_bigints_as_strings", false),
  },
  {
    parses: true,
    reason: "Protobuf reads enum values by number too.",
    ...turn("enums_as_strings_only", false),
  },
  {
    parses: true,
    reason: "Protobuf knows enum values by their whole names.",
    ...turn("enums_trim_prefix", false),
  },
  {
    parses: false,
    reason: "Protobuf lets only one member of a oneof be set.",
    ...turn("enforce_oneof", true),
  },
  {
    parses: false,
    reason: "The schema does not check keys that it does not know.",
    ...turn("disallow_additional_properties", true),
  },
  {
    parses: false,
    reason: "Protobuf knows enum values by their whole names.",
    ...turn("enums_trim_prefix", false),
  },
  {
    parses: false,
    reason: "The classic schema differs from ProtoJSON here.",
    change: { target: "2020-12" },
    title: "Use the 2020-12 target",
  },
];

/** Trying each option compiles a schema, which for a large message is not worth waiting for. */
const SEARCH_MILLISECONDS = 1000;

/** A checker for payloads of one message or enum, under the schema that these options give. */
export async function checkerForProto(
  model: Model,
  type: NamedType,
  given: Change = {},
): Promise<Result<PayloadChecker>> {
  const options = resolveOptions("to-schema", given);
  const subjects = new Map<string, Promise<Result<CompiledSchema>>>();
  const subjectWith = (change: Change) => {
    const changed = { ...options, ...change };
    const key = JSON.stringify(changed);
    const subject = subjects.get(key) ?? compile(model, type, changed);
    subjects.set(key, subject);
    return subject;
  };
  const { value: subject, diagnostics } = await subjectWith({});
  if (!subject) return { diagnostics };

  const explain = async (_: JsonNode, value: unknown, parses: boolean): Promise<Difference> => {
    const settles = async (change: Change) =>
      ((await subjectWith(change)).value?.judge(value).errors.length === 0) === parses;
    const flagsOff = Object.fromEntries(
      OPTIONS["to-schema"].filter(({ kind }) => kind === "flag").map(({ name }) => [name, false]),
    );
    const exact: Change = {
      ...flagsOff,
      ...PRESETS["What protobuf accepts"],
      target: options.target === "classic" ? "2020-12" : options.target,
    };
    const started = performance.now();
    if (!(await settles(exact))) {
      return {
        reason: parses
          ? "The schema holds rules from the .proto's options, which a parser does not enforce."
          : "No schema can check this; the help lists such cases.",
      };
    }
    for (const { parses: when, reason, change, title } of CAUSES) {
      if (
        when !== parses ||
        (change.target && options.target !== "classic") ||
        performance.now() - started > SEARCH_MILLISECONDS
      )
        continue;
      if (await settles(change)) return { reason, fix: { kind: "options", title, options: change } };
    }
    return {
      reason: "These options describe other JSON than protobuf accepts.",
      fix: { kind: "options", title: "Use “What protobuf accepts”", options: exact },
    };
  };

  const pairs = [...model.types.values()].flatMap((declared) =>
    declared.kind === "message" ? declared.fields.filter(({ options: own }) => own.has("json_name")) : [],
  );
  const others = groupBy(
    pairs.flatMap(
      ({ name, jsonName }) =>
        [
          [name, jsonName],
          [jsonName, name],
        ] as const,
    ),
    ([key]) => key,
  );
  const checker = new PayloadChecker({
    subject,
    codec: type.kind === "message" ? new ProtobufCodec(model, type) : undefined,
    withoutCodec: "Protobuf parses messages, and this is an enum.",
    spellings: (key) => others.get(key)?.map(([, other]) => other) ?? [],
    explain,
    forSamples: async () =>
      (
        await subjectWith({
          enforce_oneof: true,
          lenient_scalars: false,
          ...(options.target === "classic" ? { target: "2020-12" } : {}),
        })
      ).value,
  });
  return { value: checker, diagnostics: [] };
}

async function compile(
  model: Model,
  type: NamedType,
  options: ToSchemaOptions,
): Promise<Result<CompiledSchema>> {
  const { value: output, diagnostics } = schemaOfType(model, type, options);
  if (!output) return { diagnostics };
  const { value: index, diagnostics: unread } = await openSchema(
    { schema: { path: output.name, text: output.text() } },
    "schema",
  );
  const root = index?.documents[0]?.root;
  return index && root ? CompiledSchema.create(index, root, true) : { diagnostics: unread };
}
