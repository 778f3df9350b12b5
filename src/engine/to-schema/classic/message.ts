import type { ToSchemaOptions } from "../../options.ts";
import { isList, isRequired } from "../../proto/features.ts";
import { type Options, optionMessage, optionNumber, optionString } from "../../proto/literal.ts";
import { type Field, INTEGER_RANGES, type Message, type Scalar } from "../../proto/model.ts";
import { unwrap, wellKnownName } from "../../proto/well-known.ts";
import { pluginFlag, pluginOptions } from "../plugin-options.ts";
import { isRequiredByFlag } from "../required.ts";
import { enumShape } from "./enum.ts";
import { NULL, type Shape } from "./shape.ts";
import { titleAndDescription } from "./words.ts";

const MESSAGE_FLAGS = [
  "all_fields_required",
  "allow_null_values",
  "disallow_additional_properties",
  "enums_as_constants",
] as const;
const BARE_TYPES = new Map([
  ["Struct", "object"],
  ["ListValue", "array"],
]);
const TEXT_FORMS = new Map<string | undefined, Shape>([
  ["Timestamp", { type: "string", format: "date-time" }],
  ["Duration", { type: "string", format: "regex", pattern: "^([0-9]+\\.?[0-9]*|\\.[0-9]+)s$" }],
]);

/** The run's flags with a message's own options on top. */
export function flagsOf(message: Message, options: ToSchemaOptions): ToSchemaOptions {
  if (message.options.size === 0) return options;
  return {
    ...options,
    ...Object.fromEntries(
      MESSAGE_FLAGS.filter((name) => pluginFlag(message, "message", name)).map((name) => [name, true]),
    ),
  };
}

/** Whether a field of this type says nothing of the type's own fields. */
export function hasOwnForm(type: Message): boolean {
  const name = wellKnownName(type) ?? "";
  return name === "Value" || BARE_TYPES.has(name) || TEXT_FORMS.has(name) || unwrap(type) !== type;
}

/** Writes messages as the plugin does. The order of the steps below is part of its output. */
export class MessageWriter {
  private readonly options: ToSchemaOptions;
  private readonly isInline: (type: Message) => boolean;

  constructor(options: ToSchemaOptions, isInline: (type: Message) => boolean) {
    this.options = options;
    this.isInline = isInline;
  }

  message(message: Message): Shape {
    const flags = flagsOf(message, this.options);
    const keyOf = (field: Field) => (flags.json_fieldnames ? field.jsonName : field.name);
    const isWritten = (field: Field) => !pluginFlag(field, "field", "ignore");
    const fields = message.fields.filter(isWritten);
    const properties = new Map<string, Shape>();
    for (const field of fields) {
      const shape = { ...this.field(field, flags), source: field };
      properties.set(keyOf(field), shape);
      if (flags.proto_and_json_fieldnames) properties.set(field.jsonName, shape);
    }
    const required = fields.filter(
      (field) =>
        pluginFlag(field, "field", "required") ||
        isRequired(field) ||
        isRequiredByFlag(field, message, flags),
    );
    const oneofs = (flags.enforce_oneof ? message.oneofs : []).map((oneof) => {
      const members = oneof.fields.filter(isWritten).map((field) => ({ required: [keyOf(field)] }));
      return { oneOf: [{ not: { anyOf: members } }, ...members] };
    });
    return {
      source: message,
      ...titleAndDescription(message, true),
      ...(flags.allow_null_values ? { oneOf: [NULL, { type: "object" }] } : { type: "object" }),
      additionalProperties: !flags.disallow_additional_properties,
      properties: properties.size > 0 ? properties : undefined,
      required: [...new Set(required.map(keyOf))],
      allOf: oneofs,
    };
  }

  private field(field: Field, flags: ToSchemaOptions): Shape {
    const comments = titleAndDescription(field, false);
    if (field.mapKey) {
      const value = this.single(field.type, "optional", {}, undefined, this.options);
      return nullable({ ...comments, type: "object", additionalProperties: value }, flags);
    }
    const label = isList(field) ? "repeated" : isRequired(field) ? "required" : "optional";
    return this.single(field.type, label, comments, field, flags);
  }

  private single(
    type: Field["type"],
    label: NonNullable<Field["label"]>,
    comments: Shape,
    field: Field | undefined,
    flags: ToSchemaOptions,
  ): Shape {
    const textForm = TEXT_FORMS.get(wellKnownName(type));
    if (typeof type === "object" && type.kind === "message" && !textForm)
      return this.messageField(type, label, comments, flags);
    const shape: Shape =
      typeof type === "object" && type.kind === "enum"
        ? enumShape(type, flags)
        : { ...comments, ...(typeof type === "string" ? scalarShape(type, field, flags) : textForm) };
    if (label !== "repeated") return shape;
    const counts = optionMessage(field?.options, "(validate.rules)", "repeated");
    return {
      ...shape,
      enum: undefined,
      items: shape.enum ? { enum: shape.enum } : { type: shape.type, oneOf: shape.oneOf },
      minItems: optionNumber(counts, "min_items"),
      maxItems: optionNumber(counts, "max_items"),
      ...(flags.allow_null_values
        ? { oneOf: [NULL, { type: "array" }] }
        : { type: "array", oneOf: undefined }),
    };
  }

  private messageField(
    type: Message,
    label: NonNullable<Field["label"]>,
    comments: Shape,
    flags: ToSchemaOptions,
  ): Shape {
    const isOpen = ["Struct", "Value"].includes(wellKnownName(type) ?? "");
    const isClosed = flags.disallow_additional_properties || label === "required";
    const additionalProperties = isOpen || (isClosed ? false : label === "optional" || undefined);
    const target = this.target(type);
    const everyKey = flags.all_fields_required && !target.oneOf ? (target.properties?.keys() ?? []) : [];
    const required = [...new Set([...(target.required ?? []), ...everyKey])];
    if (label === "repeated")
      return nullable(
        { ...comments, additionalProperties, type: "array", items: { ...target, required } },
        flags,
      );
    if (target.oneOf) return target;
    return nullable(
      {
        ...comments,
        additionalProperties,
        type: target.type,
        properties: target.properties,
        $ref: target.$ref,
        required,
      },
      flags,
    );
  }

  private target(type: Message): Shape {
    if (!hasOwnForm(type))
      return this.isInline(type) ? { ...this.message(type), source: undefined } : { $ref: type };
    const wrapped = unwrap(type);
    const bare = typeof wrapped === "string" ? jsonType(wrapped, this.options) : BARE_TYPES.get(type.name);
    const branches = bare
      ? undefined
      : ["array", "boolean", "number", "object", "string"].map((name) => ({ type: name }));
    const body = this.options.allow_null_values
      ? { oneOf: [...(branches ?? []), NULL, { type: bare }] }
      : { type: bare, oneOf: branches };
    return { ...titleAndDescription(type, true), ...body };
  }
}

function nullable(shape: Shape, flags: ToSchemaOptions): Shape {
  if (!flags.allow_null_values) return shape;
  return {
    ...shape,
    type: undefined,
    items: undefined,
    oneOf: [NULL, { type: shape.type, items: shape.items }],
  };
}

function jsonType(type: Scalar, flags: ToSchemaOptions): string {
  const bits = INTEGER_RANGES[type]?.bits;
  if (bits) return bits === 64 && !flags.disallow_bigints_as_strings ? "string" : "integer";
  return type === "bool" ? "boolean" : type === "float" || type === "double" ? "number" : "string";
}

function scalarShape(type: Scalar, field: Field | undefined, flags: ToSchemaOptions): Shape {
  const keywords =
    type === "bytes"
      ? { format: "binary", binaryEncoding: "base64" }
      : type === "string" && field
        ? stringRules(field)
        : {};
  const shape = { type: jsonType(type, flags), ...keywords };
  if (!flags.allow_null_values) return shape;
  return { oneOf: INTEGER_RANGES[type]?.bits === 64 ? [shape, NULL] : [NULL, shape] };
}

function stringRules(field: Field): Shape {
  const read = (options: Options | undefined, min: string, max: string) => ({
    minLength: optionNumber(options, min),
    maxLength: optionNumber(options, max),
    pattern: optionString(options, "pattern"),
  });
  const validate = optionMessage(field.options, "(validate.rules)", "string");
  return validate
    ? read(validate, "min_len", "max_len")
    : read(pluginOptions(field, "field"), "min_length", "max_length");
}
