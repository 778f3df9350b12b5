import type { Span } from "../diagnostic.ts";

export type Primitive = null | boolean | number | string;

/** JSON or YAML with positions. Keys keep their order, and `__proto__` is a key like any other. */
export type JsonNode = JsonObject | JsonArray | JsonScalar;

export interface JsonObject extends Span {
  kind: "object";
  members: Map<string, Member>;
}

export interface Member {
  keySpan: Span;
  value: JsonNode;
}

export interface JsonArray extends Span {
  kind: "array";
  items: JsonNode[];
}

export interface JsonScalar extends Span {
  kind: "scalar";
  value: Primitive;
  /** A number as written. */
  text?: string;
}

export function child(node: JsonNode | undefined, key: string): JsonNode | undefined {
  if (node?.kind === "array") return /^\d+$/.test(key) ? node.items[Number(key)] : undefined;
  return node?.kind === "object" ? node.members.get(key)?.value : undefined;
}

export function primitive(node: JsonNode | undefined): Primitive | undefined {
  return node?.kind === "scalar" ? node.value : undefined;
}

export function stringAt(node: JsonNode | undefined, key: string): string | undefined {
  const value = primitive(child(node, key));
  return typeof value === "string" ? value : undefined;
}

export function numberAt(node: JsonNode | undefined, key: string): number | undefined {
  const value = primitive(child(node, key));
  return typeof value === "number" ? value : undefined;
}

export function itemsAt(node: JsonNode | undefined, key: string): readonly JsonNode[] {
  const value = child(node, key);
  return value?.kind === "array" ? value.items : [];
}

export function membersAt(node: JsonNode | undefined, key: string): ReadonlyMap<string, Member> {
  const value = child(node, key);
  return value?.kind === "object" ? value.members : NO_MEMBERS;
}

const NO_MEMBERS = new Map<string, Member>();

export function spanOf({ start, end }: Span): Span {
  return { start, end };
}

/** A container's opening character: a squiggle under all of it would bury the ones inside. */
export function headOf(node: JsonNode): Span {
  return { start: node.start, end: node.kind === "scalar" ? node.end : Math.min(node.start + 1, node.end) };
}

export function toValue(node: JsonNode): unknown {
  if (node.kind === "scalar") return node.value;
  if (node.kind === "array") return node.items.map(toValue);
  const object: Record<string, unknown> = {};
  for (const [key, { value }] of node.members) {
    // Assigning to this one key would set the prototype instead.
    if (key === "__proto__")
      Object.defineProperty(object, key, {
        value: toValue(value),
        enumerable: true,
        writable: true,
        configurable: true,
      });
    else object[key] = toValue(value);
  }
  return object;
}

export function pointerKeys(pointer: string): string[] {
  return pointer
    .split("/")
    .slice(1)
    .map((key) => (key.includes("~") ? key.replaceAll("~1", "/").replaceAll("~0", "~") : key));
}

export function escapePointerKey(key: string): string {
  return key.replaceAll("~", "~0").replaceAll("/", "~1");
}

export function countValues(node: JsonNode): number {
  if (node.kind === "scalar") return 1;
  const inner = node.kind === "array" ? node.items : Array.from(node.members.values(), ({ value }) => value);
  return inner.reduce((count, value) => count + countValues(value), 1);
}
