import { optionFlag } from "../../../proto/literal.ts";
import type { Declaration, Enum, EnumValue, Field } from "../../../proto/model.ts";
import type { Context } from "../../context.ts";
import { namesOf } from "../../enum.ts";
import type { Constant, Schema } from "../../schema.ts";
import { joined } from "./short-forms.ts";

/** A list of strings has no place for a value's comment, so the description has a line for each that the schema allows. */
export function withValueWords(schema: Schema, context: Context): Schema {
  const declared = schema.source && enumOf(schema.source);
  if (!declared) return schema;
  const listed = new Set(listedIn(schema));
  const lines = declared.values.map((value) => {
    const name = namesOf(declared, value, context).find((one) => listed.has(one));
    const words = name && wordsFor(value, context);
    return words && `${name}: ${words}`;
  });
  return { ...schema, description: joined(schema.description, lines.filter(Boolean).join("\n")) };
}

function wordsFor(value: EnumValue, { describe }: Context): string | undefined {
  const text = describe(value);
  const isMarked = optionFlag(value.options, "deprecated") && !/deprecated/i.test(text ?? "");
  return joined(isMarked && "Deprecated.", text)?.replace(/\s*\n\s*/g, " ");
}

/** The enum itself, or a field's. */
function enumOf(source: Declaration | Field): Enum | undefined {
  const type = "typeReference" in source ? source.type : source;
  return typeof type === "object" && isEnum(type) ? type : undefined;
}

const isEnum = (declaration: Declaration): declaration is Enum => "values" in declaration;

function listedIn({
  enum: values = [],
  items,
  additionalProperties,
  anyOf = [],
  allOf = [],
}: Schema): Constant[] {
  const parts = [items, additionalProperties, ...anyOf, ...allOf];
  return [...values, ...parts.flatMap((part) => (typeof part === "object" ? listedIn(part) : []))];
}
