import { SCHEMA_KEY, wordsForType } from "../../json-schema/own-forms.ts";
import { optionFlag } from "../../proto/literal.ts";
import type { Enum, EnumValue } from "../../proto/model.ts";
import type { Context } from "../context.ts";
import { namesOf } from "../enum.ts";
import {
  type Choice,
  conditionFor,
  isSet,
  type Member,
  unsetValues,
  type WriteExclusions,
} from "../exclusions.ts";
import { hasLongPattern } from "../rules/named.ts";
import { allOf, anyOf, type Definition, mapSchema, type Schema } from "../schema.ts";
import type { Flavour } from "./flavour.ts";

/** Each member names all the others, so the text grows with the square of their number. */
const MOST_MARKED_MEMBERS = 100;

const forbidding = (keys: readonly string[], errorMessage: string): Schema => ({
  properties: new Map(keys.map((key) => [key, false])),
  errorMessage,
});

/** Editors mark a forbidden property at its key, but a failed `oneOf` only at the opening brace. */
const exclusionsAsDependencies: WriteExclusions = (members, choices, context) => {
  const dependencies = new Map<string, Schema>();
  const conditions: Schema[] = [];
  const add = (key: string, schema: Schema) => {
    const known = dependencies.get(key);
    dependencies.set(key, known ? { allOf: [known, schema] } : schema);
  };
  for (const { keys, isNeeded } of members.filter((member) => member.keys.length > 1)) {
    const message = `${keys.join(" and ")} are one field, so only one of them can be here.`;
    for (const key of keys)
      add(
        key,
        forbidding(
          keys.filter((other) => other !== key),
          message,
        ),
      );
    if (isNeeded) conditions.push(anyOf(keys.map((key) => ({ required: [key] }))));
  }
  for (const choice of choices.filter(({ isEnforced }) => isEnforced)) {
    if (choice.members.length > MOST_MARKED_MEMBERS) {
      conditions.push(conditionFor(choice, context));
      continue;
    }
    for (const member of choice.members.length > 1 ? choice.members : [])
      for (const key of member.keys) add(key, clashOf(key, member, choice, context));
    if (choice.isRequired) conditions.push(anyOf(choice.members.map((member) => isSet(member, context))));
  }
  return {
    dependencies: dependencies.size > 0 ? dependencies : undefined,
    allOf: conditions.length > 0 ? conditions : undefined,
  };
};

function clashOf(key: string, member: Member, { members, title }: Choice, context: Context): Schema {
  const others = members.filter((other) => other !== member);
  const names = members.length > 6 ? `the ${title}` : members.map(({ keys }) => keys[0]).join(", ");
  const message = `Only one of ${names} can be set.`;
  if (members.every((one) => unsetValues(one, context).length === 0))
    return forbidding(
      others.flatMap(({ keys }) => keys),
      message,
    );
  // A key that is there may still leave its field unset, and then it clashes with nothing.
  const unset = (one: Member, keys: readonly string[]) => {
    const values = unsetValues(one, context);
    return keys.map((each): [string, Schema | false] => [each, values.length > 0 && anyOf(values)]);
  };
  const isUnset = { properties: new Map(unset(member, [key])) };
  const isAlone = { properties: new Map(others.flatMap((clashing) => unset(clashing, clashing.keys))) };
  return { if: { anyOf: [isUnset, isAlone] }, else: forbidding([key], message) };
}

function polish({ type, name, schema }: Definition, context: Context): Schema {
  const words = type ? undefined : wordsForType(name);
  const comments = type?.kind === "enum" ? valueComments(type, context) : undefined;
  return mapSchema(schema, (part) => {
    const isLong = hasLongPattern(part);
    const expected = words ?? part.meaning ?? (part.format && `a value in the format ${part.format}`);
    const descriptions = part.enum?.map((value) => comments?.get(value) ?? "");
    return allOf(withOwnHover(part, context), {
      patternErrorMessage: isLong
        ? `Expected ${expected ?? "a string in the form that this field's rules ask for"}.`
        : undefined,
      enumDescriptions: descriptions?.some(Boolean) ? descriptions : undefined,
      deprecationMessage: part.deprecated ? `${part.source?.name ?? "This"} is deprecated.` : undefined,
    });
  });
}

/** A hover shows the first description among the inner schemas, which would be that of the field's type. */
function withOwnHover(schema: Schema, { describe }: Context): Schema {
  const { source, $ref, anyOf: branches, allOf: others = [] } = schema;
  const isField = source && "typeReference" in source;
  const description = isField && ($ref || branches?.some((branch) => branch.$ref)) && describe(source);
  if (!description) return schema;
  return { ...schema, $ref: undefined, allOf: [{ description }, ...($ref ? [{ $ref }] : []), ...others] };
}

/** For each name and number of an enum. A number's says which name it stands for. */
function valueComments(type: Enum, context: Context): Map<unknown, string> {
  const textOf = (value: EnumValue) =>
    [optionFlag(value.options, "deprecated") && "Deprecated.", context.describe(value)]
      .filter(Boolean)
      .join(" ");
  const names = type.values.flatMap((value) =>
    namesOf(type, value, context).map((name) => [name, textOf(value)] as const),
  );
  const numbers = type.values
    .toReversed()
    .map((value) => [value.number, `${value.name}. ${textOf(value)}`.trim()] as const);
  return new Map<unknown, string>([...names, ...numbers]);
}

export const EDITOR: Flavour = {
  namesRules: true,
  writeExclusions: exclusionsAsDependencies,
  polish(_, context) {
    for (const definition of context.definitions()) definition.schema = polish(definition, context);
  },
  asRoot(definition) {
    const { schema } = definition;
    if (schema.type !== "object" || schema.properties?.has("$schema")) return definition;
    const properties = new Map<string, Schema | false>([
      ["$schema", SCHEMA_KEY],
      ...(schema.properties ?? []),
    ]);
    return { ...definition, schema: { ...schema, properties } };
  },
};
