import { groupBy } from "../../group-by.ts";
import type { JsonNode } from "../../json/tree.ts";
import { type FieldShape, isShape, type MessageShape, type TypeShape } from "../shapes/shape.ts";
import { pascalCase, singular } from "../words.ts";

export interface SharedName {
  /** Absent where its first field's name will do. */
  name?: string;
  /** Set when fields of several messages have it. */
  isTop: boolean;
  /** A named schema that has it, for telling it from others of its name. */
  holder?: JsonNode;
  /** Set when it is no message's own, so that none should lend it a name. */
  isBare: boolean;
}

/** What a field would call its inline type. */
export function typeNameFor({ role, isList, mapKey, typeName }: FieldShape, fieldName: string): string {
  const isWrapped = role === "part" && (fieldName === "values" || fieldName === "entries");
  const name = typeName ?? (isWrapped ? "Items" : pascalCase(fieldName, "Type"));
  return isList || mapKey ? singular(name) : name;
}

/** A type that stands for several equal ones, or serves several rpcs, needs a name and a place that suit all of their fields. */
export function sharedNames(shapes: readonly TypeShape[]): Map<TypeShape, SharedName> {
  const uses = shapes
    .filter((shape): shape is MessageShape => shape.kind === "message")
    .flatMap((message) => message.fields.map((field) => ({ message, field })))
    .filter(({ field: { type } }) => isShape(type) && (type.isShared || !type.owner));
  const names = new Map<TypeShape, SharedName>();
  for (const [type, found] of groupBy(uses, ({ field }) => field.type)) {
    const isTop = found.some(({ message }) => message !== found[0]?.message);
    // One schema may serve several rpcs, as a path's parameter does.
    const isOfRpcs = isTop && found.some(({ message }) => message.isOfRpc);
    if (!isShape(type) || !(type.isShared || isOfRpcs)) continue;
    const wishes = found.map(({ field }) => typeNameFor(field, field.name));
    const holder = found.find(({ message }) => message.owner && !message.isOfRpc)?.message.owner;
    names.set(type, { name: commonName(wishes, type), isTop, holder, isBare: !type.isShared && !holder });
  }
  return names;
}

function commonName(wishes: readonly string[], type: TypeShape): string | undefined {
  const counted = [...groupBy(wishes, (wish) => wish)].sort(
    ([a, as], [b, bs]) => bs.length - as.length || (a < b ? -1 : 1),
  );
  const distinct = counted.map(([wish]) => wish);
  const [usual = ""] = distinct;
  const words = usual.split(/(?=[A-Z])/);
  const ending = words
    .map((_, start) => words.slice(start).join(""))
    .find((end) => distinct.every((wish) => wish.endsWith(end)));
  if (ending && !/^(Item|Value|Body)$/.test(ending)) return ending;
  const isUnion = type.kind === "message" && type.content.form === "union";
  const parts = isUnion
    ? type.fields.map(({ name }) => pascalCase(name.replace(/_value$/, ""), "Type"))
    : distinct;
  return parts.length <= (isUnion ? 3 : 2) && parts.join("").length <= 48 ? parts.join("Or") : usual;
}
