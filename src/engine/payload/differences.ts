import { OPTIONS, PRESETS, type ToSchemaOptions } from "../options.ts";
import { TARGETS } from "../targets.ts";
import type { Difference } from "./report.ts";
import type { Dispute } from "./setting.ts";

export type Change = Partial<ToSchemaOptions>;

const turn = (name: keyof ToSchemaOptions, isOn: boolean) => ({
  change: { [name]: isOn },
  title: `Turn ${isOn ? "on" : "off"} ${name}`,
});

/** Each way in which a schema can be stricter than protobuf, or looser, with the option that decides it. */
const CAUSES: { parses: boolean; reason: string; change: Change; title: string }[] = [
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
];

/** Trying each option compiles a schema. So many characters of schema in all take a second or two. */
const MOST_COMPILED = 1_000_000;

/** `agrees` tells whether the schema that a change of the options gives has protobuf's verdict. */
export async function explainDifference(
  options: ToSchemaOptions,
  { parses, rulesHold, isInsideAny, schemaLength }: Dispute & { schemaLength: number },
  agrees: (change: Change) => Promise<boolean>,
): Promise<Difference> {
  const { differs, decides } = TARGETS[options.target];
  if (isInsideAny && !options.expand_any) {
    const { change, title } = turn("expand_any", true);
    const fix = decides.expand_any ? undefined : ({ kind: "options", title, options: change } as const);
    return { reason: "The schema does not look inside an Any.", fix };
  }
  const flagsOff = Object.fromEntries(
    OPTIONS["to-schema"].filter(({ kind }) => kind === "flag").map(({ name }) => [name, false]),
  );
  const exact: Change = {
    ...flagsOff,
    ...PRESETS["What protobuf accepts"],
    expand_any: options.expand_any,
    target: differs ? "2020-12" : options.target,
  };
  if (!(await agrees(exact))) {
    if (!parses) return { reason: "No schema can check this; the help lists such cases." };
    return {
      reason: rulesHold
        ? "The schema asks more here than protobuf or protovalidate does; validators read some formats more strictly."
        : "The schema holds rules from the .proto's options, which a parser does not enforce.",
    };
  }
  const ofOptions = CAUSES.filter((cause) => cause.parses === parses);
  const ofTarget = differs
    ? [{ reason: differs, change: { target: "2020-12" } as const, title: "Use the 2020-12 target" }]
    : [];
  const causes = parses ? [...ofTarget, ...ofOptions] : [...ofOptions, ...ofTarget];
  for (const { reason, change, title } of causes.slice(0, Math.floor(MOST_COMPILED / schemaLength))) {
    if (!(await agrees(change))) continue;
    const decision = decides[Object.keys(change)[0] ?? ""];
    return decision
      ? { reason: `${reason} ${decision.reason}` }
      : { reason, fix: { kind: "options", title, options: change } };
  }
  return {
    reason: "These options describe other JSON than protobuf accepts.",
    fix: { kind: "options", title: "Use “What protobuf accepts”", options: exact },
  };
}
