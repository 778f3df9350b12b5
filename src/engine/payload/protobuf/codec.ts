import protojson from "protobufjs/ext/protojson.js";
import type protobuf from "protobufjs/light.js";
import type { Span } from "../../diagnostic.ts";
import { headOf, type JsonNode, type JsonObject, primitive, stringAt, toValue } from "../../json/tree.ts";
import { isRequired } from "../../proto/features.ts";
import type { Field, Message, Model } from "../../proto/model.ts";
import { fieldsByKey } from "../../proto/names.ts";
import { unwrap, wellKnownName } from "../../proto/well-known.ts";
import { messageOf, show } from "../words.ts";
import { runtimeRoot } from "./runtime.ts";

/** With neither `bytes` nor a `span`, there is no verdict, and `reason` says why. */
export interface Parsed {
  bytes?: Uint8Array;
  reason?: string;
  span?: Span;
}

const WITH_OWN_JSON = /^(Any|Timestamp|Duration|FieldMask|Struct|Value|ListValue|\w+Value)$/;

/** Reads and writes one message type with protobufjs. */
export class ProtobufCodec {
  readonly message: Message;
  private readonly model: Model;
  private loaded?: protobuf.Root;
  private readonly keys = new Map<Message, Map<string, Field>>();

  constructor(model: Model, message: Message) {
    this.model = model;
    this.message = message;
  }

  parse(node: JsonNode, value: unknown): Parsed {
    let type: protobuf.Type;
    try {
      type = this.typeOf(this.message);
    } catch (error) {
      return { reason: `protobufjs cannot load these types: ${messageOf(error)}` };
    }
    const overlooked = this.overlooked(node, this.message);
    if (overlooked) return overlooked;
    try {
      return { bytes: type.encode(protojson.fromJson(type, value)).finish() };
    } catch (error) {
      return this.locate(node, this.message, { reason: inWords(error), span: headOf(node) });
    }
  }

  /** Throws on bytes that are not such a message. */
  decode(bytes: Uint8Array): unknown {
    const type = this.typeOf(this.message);
    return protojson.toJson(type, type.decode(bytes));
  }

  private typeOf(message: Message): protobuf.Type {
    this.loaded ??= runtimeRoot(this.model, this.message);
    return this.loaded.lookupType(`.${message.fullName}`);
  }

  private fieldsOf(message: Message): Map<string, Field> {
    const fields = this.keys.get(message) ?? fieldsByKey(message);
    this.keys.set(message, fields);
    return fields;
  }

  /** What protobufjs lets through although other parsers do not, and fields that it was never told of. */
  private overlooked(node: JsonNode, message: Message): Parsed | undefined {
    if (node.kind !== "object") return undefined;
    if (wellKnownName(message) === "Any" && node.members.size > 0 && !node.members.has("@type"))
      return { reason: 'An Any needs an "@type".', span: headOf(node) };
    const packed =
      wellKnownName(message) === "Any" ? stringAt(node, "@type")?.replace(/^.*\//s, "") : undefined;
    if (packed && !this.model.types.has(packed))
      return { reason: `The type ${packed} inside this Any is not in the .proto or its imports.` };
    if (hasOwnJson(message)) return undefined;
    const given = new Set<Field>();
    for (const [key, { value }] of node.members) {
      const field = this.fieldsOf(message).get(key);
      if (!field) continue;
      if (!field.type) return { reason: `The type of ${field.name} comes from an import that is missing.` };
      if (field.name === "__proto__") return { reason: "protobufjs cannot hold a field named __proto__." };
      if (primitive(value) !== null) given.add(field);
      for (const item of valuesOf(field, value)) {
        const text = unwrap(field.type) === "bytes" ? primitive(item) : undefined;
        if (typeof text === "string" && /=[^=]/.test(text))
          return { reason: "Base64 can have padding only at its end.", span: headOf(item) };
        const found =
          typeof field.type === "object" && field.type.kind === "message"
            ? this.overlooked(item, field.type)
            : undefined;
        if (found) return found;
      }
    }
    const missing = message.fields.find((field) => isRequired(field) && !given.has(field));
    return missing && { reason: `The required field ${missing.name} is not set.`, span: headOf(node) };
  }

  /** protobufjs gives no position, so each member is tried alone until the smallest that fails is found. */
  private locate(node: JsonNode, message: Message, whole: Parsed): Parsed {
    if (node.kind !== "object" || hasOwnJson(message)) return whole;
    const type = this.typeOf(message);
    const failure = (value: object) => {
      try {
        protojson.fromJson(type, value);
        return undefined;
      } catch (error) {
        return inWords(error);
      }
    };
    for (const [key, { keySpan, value }] of node.members) {
      const field = this.fieldsOf(message).get(key);
      if (!field) return { reason: `${message.name} has no field ${show(key)}.`, span: keySpan };
      const reason = failure({ [key]: toValue(value) });
      if (!reason) continue;
      const item =
        value.kind === "array" && field.label === "repeated"
          ? value.items.find((candidate) => failure({ [key]: [toValue(candidate)] }))
          : undefined;
      const entry =
        value.kind === "object" && field.mapKey
          ? [...value.members].find(([name, member]) =>
              failure({ [key]: { [name]: toValue(member.value) } }),
            )?.[1]
          : undefined;
      const culprit = item ?? entry?.value ?? value;
      const isCollection = field.label === "repeated" || field.mapKey;
      const found = {
        reason,
        span:
          /\bkey\b/.test(reason) && entry
            ? entry.keySpan
            : culprit === value && value.kind !== "scalar"
              ? keySpan
              : headOf(culprit),
      };
      return typeof field.type === "object" &&
        field.type.kind === "message" &&
        (culprit !== value || !isCollection)
        ? this.locate(culprit, field.type, found)
        : found;
    }
    return this.conflict(node, message) ?? whole;
  }

  private conflict(node: JsonObject, message: Message): Parsed | undefined {
    const seen = new Map<object, string>();
    for (const [key, { keySpan: span, value }] of node.members) {
      const field = this.fieldsOf(message).get(key);
      if (!field) continue;
      if (seen.has(field))
        return { reason: `${show(seen.get(field))} and ${show(key)} are one field.`, span };
      seen.set(field, key);
      if (!field.oneof || primitive(value) === null) continue;
      if (seen.has(field.oneof))
        return {
          reason: `${show(seen.get(field.oneof))} and ${show(key)} are both in oneof ${field.oneof.name}.`,
          span,
        };
      seen.set(field.oneof, key);
    }
    return undefined;
  }
}

const hasOwnJson = (message: Message) =>
  WITH_OWN_JSON.test(wellKnownName(message) ?? "") && message.name !== "EnumValue";

function valuesOf(field: Field, node: JsonNode): readonly JsonNode[] {
  if (field.mapKey) return node.kind === "object" ? [...node.members.values()].map(({ value }) => value) : [];
  return field.label === "repeated" && node.kind === "array" ? node.items : [node];
}

function inWords(error: unknown): string {
  const text = messageOf(error)
    .replace(/^\.[\w.]+: /, "")
    .slice(0, 200);
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}
