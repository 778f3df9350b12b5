import { hasPresence } from "../proto/features.ts";
import type { Field } from "../proto/model.ts";
import type { Context } from "./context.ts";
import type { Property } from "./field.ts";
import { emptyCollection, isCollection } from "./rules/field.ts";
import { anyOf, type Schema } from "./schema.ts";
import { zeroSchema } from "./value.ts";

/** A field as its message's schema has it. */
export interface Member extends Property {
  field: Field;
  keys: string[];
  isNeeded: boolean;
}

/** Members of which at most one may be set. */
export interface Choice {
  title: string;
  members: Member[];
  isRequired: boolean;
  /** False for a oneof that only a rule makes, which protobuf itself knows nothing of. */
  isDeclared: boolean;
  /** False for a oneof that neither a rule nor `enforce_oneof` asks to check. */
  isEnforced: boolean;
}

/** The keywords that keep a field's two spellings apart, and the members of each choice. */
export type WriteExclusions = (
  members: readonly Member[],
  choices: readonly Choice[],
  context: Context,
) => Schema;

export const exclusionsAsConditions: WriteExclusions = (members, choices, context) => {
  const spellings = members
    .filter(({ keys }) => keys.length > 1)
    .map(
      ({ keys, isNeeded }): Schema =>
        isNeeded ? { oneOf: keys.map((key) => ({ required: [key] })) } : { not: { required: keys } },
    );
  const conditions = spellings.concat(
    choices.filter(({ isEnforced }) => isEnforced).map((choice) => conditionFor(choice, context)),
  );
  return { allOf: conditions.length > 0 ? conditions : undefined };
};

export function conditionFor({ title, members, isRequired }: Choice, context: Context): Schema {
  const set = members.map((member) => isSet(member, context));
  return { title, oneOf: isRequired ? set : [...set, { not: anyOf(set) }] };
}

/** The values that leave a field unset although its key is there. */
export function unsetValues({ field, nullIsUnset }: Member, context: Context): Schema[] {
  const unset: Schema[] = nullIsUnset ? [{ type: "null" }] : [];
  if (!hasPresence(field))
    unset.push(isCollection(field) ? emptyCollection(field) : zeroSchema(field, context));
  return unset;
}

/** Holds when the field is there with a value that sets it. */
export function isSet(member: Member, context: Context): Schema {
  const unset = unsetValues(member, context);
  const value: Schema = { not: anyOf(unset) };
  return anyOf(
    member.keys.map((key) =>
      unset.length > 0 ? { required: [key], properties: new Map([[key, value]]) } : { required: [key] },
    ),
  );
}
