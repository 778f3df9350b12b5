// All that `keep_json` and `tidy` decide. The other modules ask here, and cannot see the two options.
// Where tidy has a form of its own, what the previous .proto had in that place decides, and else the option.

import { ANYTHING, KIND, kindsOf } from "../json-schema/summary.ts";
import type { ToProtoOptions } from "../options.ts";
import { NULL_VALUE, VALUE } from "./imported.ts";
import { asMessage, type OldField, type OldMessage, type OldType, type Previous } from "./previous/table.ts";
import type { FieldShape, MessageShape } from "./shapes/shape.ts";

export type Style = ReturnType<typeof styleOf>;
type Old = Partial<OldField> | undefined;

export function styleOf({ keep_json: keepsJson, tidy, services }: ToProtoOptions, previous: Previous) {
  return {
    /** Whether a union is a oneof. Otherwise objects merge, and anything else is a Value. */
    makesOneofs: !keepsJson,
    /** Whether a tuple, a nested list and the keys that are not listed get a message or a field of their own. */
    wrapsValues: !keepsJson,
    /** Whether a string can be a Timestamp or bytes, and a number a float. */
    convertsScalars: !keepsJson,
    keepsEnumSpelling: keepsJson,
    /** Whether no key or null that the schema allows may be lost, even at the cost of its type. */
    keepsAllJson: keepsJson,
    sharesEqualTypes: tidy,
    /** Whether inline members of a oneof are called after their tag or title. */
    namesMembers: tidy,
    describesValues: tidy,
    takesSentencesForComments: tidy,
    /** Whether "Output only." is said, and rules take the form that `buf lint` wants. */
    followsApiStyle: tidy || services,

    namedIntegersAreEnum: (old: Old) => !keepsJson && (old ? typeof old.type === "object" : tidy),
    /** For a definition that nothing uses. A previous .proto without it has fields that stay integers. */
    declaresIntegerEnum: (name: string) =>
      !keepsJson && tidy && (previous.isEmpty || previous.find(name) !== undefined),
    rootIsEnum: (old: OldType | undefined) => !keepsJson && (old ? old.kind === "enum" : tidy),
    /** An rpc's upload is of no use as a string. */
    binaryIsBytes: (old: Old) => (old ? old.type === "bytes" : tidy || services),
    idsAreMap: (old: Old) =>
      old
        ? old.mapKey !== undefined || Boolean(asMessage(old.type)?.fields.every(({ mapKey }) => mapKey))
        : tidy,

    /** For inline branches that have tags. Those that are nothing else are said better by one message with an enum. */
    taggedUnionIsOneof: (old: OldMessage | undefined, hasFields: () => boolean) =>
      old ? old.fields.every(({ oneof, name }) => oneof && name !== "object_value") : tidy && hasFields(),

    /** One value or whole sentences make a poor enum. A string in their place stays one as they change, for old data's sake. */
    enumIsString(values: readonly string[], old: Old): boolean {
      const isPoor = values.length === 1 || values.some((text) => text.split(" ").length > 7);
      if (!old) return isPoor && tidy;
      return old.type === "string" && (isPoor || tidy || keepsJson || Boolean(old.listsValues));
    },

    isOptional(field: FieldShape, message: MessageShape): boolean {
      const { type, role, old, isList, mapKey } = field;
      if (role === "member" || isList || mapKey) return false;
      const isMessage = typeof type === "object" && type.kind !== "enum" && type !== NULL_VALUE;
      // Without presence, a zero, false or empty string would not be printed again.
      if (!isMessage) return mayBeAbsent(field) || keepsJson;
      // A message has presence anyway, so the label is a matter of style.
      return mayBeAbsent(field) && (old ? old.label === "optional" : !message.isOfRpc && !tidy);
    },
  };
}

export const isNullable = ({ summary, type }: FieldShape) =>
  (kindsOf(summary) & KIND.null) !== 0 && type !== VALUE && summary !== ANYTHING;

export const mayBeAbsent = (field: FieldShape) =>
  isNullable(field) || (field.role === "property" && !field.isRequired);
