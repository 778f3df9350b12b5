import type { SourceFile } from "../../diagnostic.ts";
import { readValues } from "../../json/read.ts";
import { type JsonNode, stringAt } from "../../json/tree.ts";
import type { Field, Message, Model } from "../../proto/model.ts";
import { fieldsByKey } from "../../proto/names.ts";
import { hasOwnJson, wellKnownName } from "../../proto/well-known.ts";
import { listOf } from "../../text/words.ts";
import { descriptionOf, signatureOf } from "../fields/labels.ts";
import type { Facts } from "../fields/rows.ts";
import { covers, type Lookup } from "./service.ts";

export interface PayloadSubject {
  message: Message;
  model: Model;
  facts: Facts;
  /** Set for a generated .proto, which wraps a union or a nested list in a message that the JSON does not have. */
  wrapsValues: boolean;
}

/** The field that the key at an offset of a payload sets, with its type, rules and comment. */
export async function lookUpKey(
  payload: SourceFile,
  offset: number,
  subject: PayloadSubject,
): Promise<Lookup | undefined> {
  const { value: records = [] } = await readValues(payload);
  let node = records.find((record) => covers(record, offset));
  let holder: Pick<Field, "type" | "mapKey"> = { type: subject.message };
  while (node && node.kind !== "scalar") {
    if (node.kind === "array") {
      node = node.items.find((item) => covers(item, offset));
      continue;
    }
    const entry = [...node.members].find(
      ([, { keySpan, value }]) => covers(keySpan, offset) || covers(value, offset),
    );
    if (!entry) return undefined;
    const [key, { keySpan, value }] = entry;
    const field: Field | undefined = holder.mapKey
      ? undefined
      : fieldFor(key, messageOf(holder.type, node, subject.model), subject.wrapsValues);
    if (covers(keySpan, offset)) return field && { span: keySpan, ...describe(field, subject.facts) };
    // A map's keys are the user's own, and its values have the field's type.
    holder = field ?? { type: holder.mapKey && holder.type };
    node = value;
  }
  return undefined;
}

/** An Any has the fields of the type that it names. */
function messageOf(type: Field["type"], object: JsonNode, { types }: Model): Message | undefined {
  const meant =
    wellKnownName(type) === "Any" ? types.get(stringAt(object, "@type")?.replace(/^.*\//, "") ?? "") : type;
  return typeof meant === "object" && meant.kind === "message" && !hasOwnJson(meant) ? meant : undefined;
}

function fieldFor(key: string, message: Message | undefined, wrapsValues: boolean): Field | undefined {
  const wrapped =
    (wrapsValues && message?.fields.filter(({ oneof }) => oneof || message.fields.length === 1)) || [];
  return [message, ...wrapped.map(({ type }) => type)]
    .map((type) =>
      typeof type === "object" && type.kind === "message" ? fieldsByKey(type).get(key) : undefined,
    )
    .find(Boolean);
}

function describe(field: Field, facts: Facts): Omit<Lookup, "span"> {
  const { isRequired, constraints = [], description } = facts.ofField(field) ?? {};
  const rules = [...(isRequired ? ["required"] : []), ...constraints];
  const type = typeof field.type === "object" ? field.type : undefined;
  const values = type?.kind === "enum" ? type.values.map(({ name }) => name) : [];
  const paragraphs = [
    rules.length > 0 ? `Rules: ${rules.join(", ")}` : undefined,
    values.length > 0 ? `Values: ${listOf(values, "or")}` : undefined,
    // A comment can be long, so it comes last.
    description ?? (type && !type.file.builtin ? descriptionOf(type) : undefined),
  ];
  return {
    signature: signatureOf(field),
    paragraphs: paragraphs.filter((text) => text !== undefined),
    definition: facts.placesOf(field).source,
  };
}
