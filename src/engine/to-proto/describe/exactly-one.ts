import { isMessageType, type PlannedField, type PlannedMessage } from "../names/plan.ts";
import type { Conversion } from "../read/conversion.ts";
import {
  choiceId,
  type KeyChoice,
  keyChoicesIn,
  keyChoicesOf,
  requiresMember,
} from "../shapes/exactly-one.ts";
import { isNullable } from "../style.ts";
import { labelled } from "./comment-forms.ts";
import { TURN_ON_RULES } from "./constraints.ts";
import { oneWayOf } from "./one-way.ts";

/** Says of which fields exactly one must be set. `users` are the fields that have this message as their type. */
export function sayExactlyOne(
  message: PlannedMessage,
  users: readonly PlannedField[],
  conversion: Conversion,
): void {
  const { shape } = message;
  message.requiresMember = message.fields.length > 0 && requiresMember(shape, conversion);
  for (const choice of keyChoicesOf(shape, conversion)) {
    const asksToo = ({ shape: { inner, summary } }: PlannedField) =>
      keyChoicesIn(inner ?? summary, conversion)
        .map(choiceId)
        .includes(choiceId(choice));
    // The previous .proto may have had one type for objects that differ in this.
    if (!shape.isShared || !shape.old || users.every(asksToo)) sayChoice(message, choice, conversion);
    else {
      const text = `Exactly one of ${listOf(choice)} is required, but "${message.name}" also stands for other objects, so this is not enforced.`;
      conversion.note("constraint-dropped", text, conversion.index.placeOf(choice.node, "oneOf"));
    }
  }
}

function sayChoice(message: PlannedMessage, choice: KeyChoice, conversion: Conversion): void {
  const fields = choice.keys.flatMap((key) => message.fields.find(({ shape }) => shape.key === key) ?? []);
  const canBeRule = fields.length === choice.keys.length && fields.every(isSetWithItsKey);
  if (canBeRule && conversion.options.rules) {
    message.exactlyOneOf = [...(message.exactlyOneOf ?? []), fields.map(({ name }) => name)];
    return;
  }
  message.comment.push(labelled("Constraints", [`exactly one of ${listOf(choice)}`]));
  const advice = canBeRule
    ? 'Turn on "rules" to enforce it.'
    : "No rule can tell whether each of these keys is there.";
  conversion.note(
    "constraint-dropped",
    `Exactly one of ${listOf(choice)} is required. This is written as a comment and is not enforced. ${advice}`,
    conversion.index.placeOf(choice.node, "oneOf"),
    canBeRule ? TURN_ON_RULES : undefined,
  );
}

const listOf = ({ keys }: KeyChoice) => keys.map((key) => JSON.stringify(key)).join(", ");

/** protovalidate takes null and an empty list for a key that is left out, and only one side sends a one-way key. */
function isSetWithItsKey(field: PlannedField): boolean {
  const hasPresence = field.isOptional || (isMessageType(field.type) && !field.isList && !field.mapKey);
  return hasPresence && !field.shape.isRequired && !isNullable(field.shape) && !oneWayOf(field);
}
