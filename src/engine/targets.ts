import { OPTIONS, type OptionValue, resolveOptions, type Target, type ToSchemaOptions } from "./options.ts";

/** An option whose value a target does not leave to the user. */
export interface Decision {
  value: OptionValue;
  reason: string;
}

export interface TargetSpec {
  /** Where the schema will be used, in words. */
  label: string;
  /** Absent from classic, which has a writer of its own. */
  draft?: "2020-12" | "draft-07";
  decides: Partial<Record<string, Decision>>;
  /** Why no options can give it protobuf's verdicts. */
  differs?: string;
}

const notInClassic = OPTIONS["to-schema"].flatMap(({ name, default: value, notInClassic: reason }) =>
  reason ? [[name, { value, reason }] as const] : [],
);

export const TARGETS: Record<Target, TargetSpec> = {
  "2020-12": { label: "JSON Schema 2020-12", draft: "2020-12", decides: {} },
  "draft-07": { label: "JSON Schema draft-07", draft: "draft-07", decides: {} },
  classic: {
    label: "Classic plugin output",
    decides: Object.fromEntries(notInClassic),
    differs: "The classic schema differs from ProtoJSON here.",
  },
};

/** The options with their defaults filled in, and with what their target decides. */
export function settleOptions(given: Partial<ToSchemaOptions> = {}): ToSchemaOptions {
  const options = resolveOptions("to-schema", given);
  const decided = Object.entries(TARGETS[options.target].decides).map(([name, one]) => [name, one?.value]);
  return { ...options, ...Object.fromEntries(decided) };
}

export const isClassic = ({ target }: Pick<ToSchemaOptions, "target">) => !TARGETS[target].draft;
