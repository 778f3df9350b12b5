import { optionString } from "./literal.ts";
import type { EnumValue, Field, Message } from "./model.ts";

/** protoc's JSON name for a field: underscores go, and the letter after one is capitalised. */
export function defaultJsonName(name: string): string {
  let underscore = name.indexOf("_");
  if (underscore < 0) return name;
  let result = name.slice(0, underscore);
  while (underscore >= 0) {
    const start = underscore + 1;
    underscore = name.indexOf("_", start);
    const end = underscore < 0 ? name.length : underscore;
    if (end > start) result += name.charAt(start).toUpperCase() + name.slice(start + 1, end);
  }
  return result;
}

/** The name of the message that protoc makes up for a map field. */
export function mapEntryName(fieldName: string): string {
  return `${defaultJsonName(`_${fieldName}`)}Entry`;
}

export function qualify(scope: string, name: string): string {
  return scope ? `${scope}.${name}` : name;
}

/** What a name written in a scope may stand for, the nearest first. */
export function fullNamesFor(name: string, scope: string): string[] {
  if (name.startsWith(".")) return [name.slice(1)];
  const parts = scope ? scope.split(".") : [];
  return [
    ...parts.map((_, dropped) => qualify(parts.slice(0, parts.length - dropped).join("."), name)),
    name,
  ];
}

export function fieldFullName(field: Field): string {
  return qualify(field.parent?.fullName ?? field.file.package, field.name);
}

/**
 * An enum value's name without the enum's own name in front, as protoc strips it:
 * case and underscores do not count, and a name that is all prefix stays whole.
 */
export function stripEnumPrefix(enumName: string, valueName: string): string {
  const prefix = enumName.replaceAll("_", "").toLowerCase();
  let at = 0;
  for (let matched = 0; matched < prefix.length; at++) {
    const letter = valueName.charAt(at);
    if (letter !== "_" && letter.toLowerCase() !== prefix[matched++]) return valueName;
  }
  while (valueName[at] === "_") at++;
  return valueName.slice(at) || valueName;
}

/** protoc refuses two values of an enum with the same key, because generated code would name them alike. */
export function enumValueKey(enumName: string, valueName: string): string {
  return defaultJsonName(`_${stripEnumPrefix(enumName, valueName).toLowerCase()}`);
}

/** The key under which ProtoJSON prints a field. */
export function jsonKey(field: Field): string {
  return field.extendee ? `[${fieldFullName(field)}]` : field.jsonName;
}

/** The field that each key of a JSON object sets. A JSON name beats another field's proto name. */
export function fieldsByKey(message: Message): Map<string, Field> {
  const byKey = new Map<string, Field>();
  for (const field of [...message.fields, ...message.extendedBy])
    if (!byKey.has(jsonKey(field))) byKey.set(jsonKey(field), field);
  for (const field of message.fields) if (!byKey.has(field.name)) byKey.set(field.name, field);
  return byKey;
}

export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text);
}

/** Since edition 2026 an enum value can be printed as another string. Parsers still take its name. */
export function customValueName(value: EnumValue): string | undefined {
  return optionString(value.options, "(pb.enumvalue.json)", "string");
}
