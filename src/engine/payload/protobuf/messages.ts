import { isList } from "../../proto/features.ts";
import type { Field, Message, NamedType } from "../../proto/model.ts";
import { fieldsByKey } from "../../proto/names.ts";
import { hasOwnJson, wellKnownName } from "../../proto/well-known.ts";
import type { Path } from "../finding.ts";

export type Types = ReadonlyMap<string, NamedType>;
export type JsonRecord = Record<string, unknown>;

/** An object of a payload, and the message that it stands for. */
export interface MessageValue {
  message: Message;
  json: JsonRecord;
  path: Path;
}

export const isRecord = (value: unknown): value is JsonRecord =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const typeNameIn = (url: string) => url.slice(url.lastIndexOf("/") + 1);

const KEYS = new WeakMap<Message, Map<string, Field>>();

/** The field that each key sets. */
export function keysOf(message: Message): Map<string, Field> {
  let keys = KEYS.get(message);
  if (!keys) {
    keys = fieldsByKey(message);
    KEYS.set(message, keys);
  }
  return keys;
}

/** The key under which an object has a field, if it has. */
export function keyIn({ message, json }: Omit<MessageValue, "path">, field: Field): string | undefined {
  return Object.keys(json).find((key) => keysOf(message).get(key) === field);
}

/** The messages in a payload, each before those inside it, through the fields that `enters` picks. With `types`, through each Any too. */
export function messagesIn(
  start: Omit<MessageValue, "json"> & { json: unknown },
  enters: (field: Field, key: string) => boolean,
  types?: Types,
): MessageValue[] {
  const found: MessageValue[] = [];
  const visit = (message: Field["type"], json: unknown, path: Path): void => {
    if (typeof message !== "object" || message.kind !== "message" || !isRecord(json)) return;
    if (wellKnownName(message) === "Any") {
      const content = types?.get(typeNameIn(`${json["@type"]}`));
      if (wellKnownName(content) === "Any") visit(content, json.value, [...path, "value"]);
      else visit(content, json, path);
    }
    if (hasOwnJson(message)) return;
    found.push({ message, json, path });
    for (const [key, value] of Object.entries(json)) {
      const field = keysOf(message).get(key);
      if (!field || typeof value !== "object" || !enters(field, key)) continue;
      if (!isList(field) && !field.mapKey) visit(field.type, value, [...path, key]);
      else
        for (const [step, item] of Object.entries(value ?? {})) visit(field.type, item, [...path, key, step]);
    }
  };
  visit(start.message, start.json, start.path);
  return found;
}
