import { optionMessage } from "../../../proto/literal.ts";
import { type Message, placeOf } from "../../../proto/model.ts";
import { familiesOf, MESSAGE_OPTION } from "../../../rules/in-force.ts";
import { asSentence, celIn } from "../../../rules/requirements.ts";
import type { Context } from "../../context.ts";
import type { Choice, Member } from "../../exclusions.ts";
import type { Schema } from "../../schema.ts";
import { safeKey } from "../tool/keys.ts";
import { joined } from "../tool/short-forms.ts";
import { sentenceFor } from "../tool/tool.ts";
import { sentencesOn } from "./sentences.ts";
import { closedObject, orNull, strictValue } from "./values.ts";

/** Each branch repeats the fields outside the oneofs. */
const MOST_COMBINATIONS = 32;

/** A closed object, or one for each way to choose a member of every oneof. */
export function strictMessage(
  message: Message,
  all: readonly Member[],
  choices: readonly Choice[],
  context: Context,
): Schema {
  const keys = new Map(all.map((member) => [member, safeKey(member.keys[0] ?? "", member.field, context)]));
  const members = all.filter((member) => keys.get(member) !== undefined && !member.schema.readOnly);
  const oneofs = choices
    .filter(({ isDeclared }) => isDeclared)
    .map((choice) => ({ ...choice, members: choice.members.filter((member) => members.includes(member)) }))
    .filter((choice) => choice.members.length > 0);
  const inOneofs = new Set(oneofs.flatMap((choice) => choice.members));
  // A null for its first member leaves a oneof unset, so the others need no union with null.
  const neverNull = new Set(oneofs.flatMap((choice) => choice.members.slice(choice.isRequired ? 0 : 1)));
  const properties = new Map(
    members.map((member) => [
      member,
      propertyOf(member, !member.isNeeded && !neverNull.has(member), context),
    ]),
  );
  const branches = combinationsOf(oneofs, message, context).map((chosen) =>
    closedObject(
      [...properties]
        .filter(([member]) => !inOneofs.has(member) || chosen.includes(member))
        .map(([member, schema]) => [keys.get(member) ?? "", schema]),
    ),
  );
  const rules = familiesOf(message).includes("protovalidate")
    ? optionMessage(message.options, MESSAGE_OPTION)
    : undefined;
  const description = joined(
    ...choices.filter(({ isDeclared }) => !isDeclared).map(sentenceFor),
    ...celIn(rules).map(asSentence),
  );
  return { description, ...(branches.length > 1 ? { anyOf: branches } : branches[0]) };
}

function propertyOf(member: Member, isNullable: boolean, context: Context): Schema {
  const { field, value } = member;
  const schema: Schema =
    field.label === "repeated"
      ? {
          type: "array",
          items: strictValue(field.type, value.items ?? {}, context),
          minItems: value.minItems && 1,
        }
      : strictValue(field.type, value, context);
  return { source: field, description: sentencesOn(member), ...(isNullable ? orNull(schema) : schema) };
}

function combinationsOf(oneofs: readonly Choice[], message: Message, context: Context): Member[][] {
  const sizes = oneofs.map(({ members }) => members.length);
  const longest = Math.max(...sizes);
  if (sizes.reduce((product, size) => product * size, 1) <= Math.max(MOST_COMBINATIONS, longest))
    return oneofs.reduce<Member[][]>(
      (found, { members }) => found.flatMap((chosen) => members.map((member) => [...chosen, member])),
      [[]],
    );
  const words = `The oneofs of ${message.name} have more than ${MOST_COMBINATIONS} combinations, so the strict schema leaves most of them out. Each member is still in one. Use target=tool to allow them all.`;
  context.warn("left-out", words, placeOf(message));
  return Array.from({ length: longest }, (_, index) =>
    oneofs.flatMap(({ members }) => members[index] ?? members[0] ?? []),
  );
}
