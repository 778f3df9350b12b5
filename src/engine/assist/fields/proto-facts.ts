import type { ToSchemaOptions } from "../../options.ts";
import type { Output } from "../../output.ts";
import { NO_OPTIONS } from "../../proto/literal.ts";
import { type Field, type Message, type Model, placeOf } from "../../proto/model.ts";
import { familiesOf, isRequiredBy, type ValueRules } from "../../rules/in-force.ts";
import { celIn, requirementsIn } from "../../rules/requirements.ts";
import { settleOptions } from "../../targets.ts";
import { Context, WHOLE } from "../../to-schema/context.ts";
import type { Member } from "../../to-schema/exclusions.ts";
import { flavourOf } from "../../to-schema/flavours/flavours.ts";
import { membersOf, surveyOf } from "../../to-schema/message.ts";
import { pluginWords } from "../../to-schema/plugin-options.ts";
import { descriptionOf, oneofOf } from "./labels.ts";
import type { Facts } from "./rows.ts";

/** The facts about a .proto's fields, as the writer of schemas sees them under these options. */
export function protoFacts(model: Model, given: Partial<ToSchemaOptions>, output?: Output): Facts {
  const options = settleOptions(given);
  const context = new Context(options, flavourOf(options));
  const survey = surveyOf(model, context);
  const members = new Map<Message, Map<Field, Member>>();
  const memberOf = (field: Field) => {
    const owner = field.extendee ? model.types.get(field.extendee.fullName ?? "") : field.parent;
    if (owner?.kind !== "message") return undefined;
    if (!members.has(owner))
      members.set(owner, new Map(membersOf(owner, WHOLE, survey, context).map((one) => [one.field, one])));
    return members.get(owner)?.get(field);
  };
  // A type can be written more than once, and the first place wins.
  const mappings = output?.sourceMap().toReversed() ?? [];
  const code = new Map(mappings.map(({ file, source, output: span }) => [`${source.start} ${file}`, span]));
  return {
    ofField(field) {
      const member = memberOf(field);
      return (
        member && {
          name: member.keys[0] ?? field.name,
          isRequired: member.isNeeded,
          constraints: constraintsOn(member),
          description: descriptionOf(field),
        }
      );
    },
    placesOf: (declaration) => ({
      source: declaration.nameSpan && !declaration.file.builtin ? placeOf(declaration) : undefined,
      code: code.get(`${declaration.span?.start} ${declaration.file.path}`),
    }),
  };
}

function constraintsOn({ field, rules, schema }: Member): string[] {
  const { oneof, parent, type, mapKey } = field;
  const isOneofRequired = oneof && parent && familiesOf(parent).some((family) => isRequiredBy(family, oneof));
  const words = [
    ...oneofOf(field).map((text) => (isOneofRequired ? `required ${text}` : text)),
    ...rules.flatMap((one) => [
      ...wordsOn(one, type),
      ...wordsOn(one.keys, mapKey).map((text) => `each key: ${text}`),
      ...wordsOn(one.items, type).map((text) => `each ${mapKey ? "value" : "item"}: ${text}`),
    ]),
    ...pluginWords(field).map(shorten),
    schema.default !== undefined &&
      `default ${typeof schema.default === "string" ? JSON.stringify(schema.default) : schema.default}`,
    schema.readOnly && "output only",
    schema.writeOnly && "input only",
    schema.deprecated && "deprecated",
  ];
  return [...new Set(words)].filter((text) => typeof text === "string");
}

function wordsOn(rules: ValueRules | undefined, type: Field["type"]): string[] {
  if (!rules) return [];
  const unless = rules.ignoresZero ? " if set" : "";
  const requirements = requirementsIn(rules.own?.written ?? NO_OPTIONS, type);
  return [...requirements.map(({ words }) => shorten(words) + unless), ...celIn(rules.tree.written)];
}

/** A row has little room, and "at least 3" says all that "must be at least 3" does. */
const shorten = (words: string) => words.replace(/^must (be|have) /, "");
