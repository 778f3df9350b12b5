import { child, itemsAt, primitive, stringAt } from "../../json/tree.ts";
import { ownFormOf } from "../../json-schema/own-forms.ts";
import type { Summary } from "../../json-schema/summary.ts";
import { INTEGER_RANGES, isScalar, type Scalar } from "../../proto/model.ts";
import { ANY, DURATION, FIELD_MASK, TIMESTAMP } from "../imported.ts";
import type { Conversion } from "../read/conversion.ts";
import type { ShapeType, Use } from "./shape.ts";

const WELL_KNOWN = new Map([TIMESTAMP, DURATION, FIELD_MASK, ANY].map((type) => [type.fullName, type]));

/** The type that one of Twinschema's own forms stands for. Bare numbers need no help: their bounds decide. */
export function ownType({ nodes }: Summary): ShapeType | undefined {
  const type = nodes.map(ownFormOf).find((form) => form?.words)?.type;
  return type && (isScalar(type) ? type : WELL_KNOWN.get(type));
}

function keyword({ nodes }: Summary, name: string): string | undefined {
  return nodes.map((node) => stringAt(node, name)).find(Boolean);
}

export function stringType(summary: Summary, { place }: Use, conversion: Conversion): ShapeType {
  const format = keyword(summary, "format");
  if (format === "int64" || format === "uint64") return format;
  if (conversion.options.keep_json) return "string";
  if (format === "date-time") {
    conversion.changed(
      "A date-time becomes a Timestamp, which is printed in UTC and forgets its offset.",
      place,
    );
    return TIMESTAMP;
  }
  const isBase64 =
    format === "byte" ||
    (keyword(summary, "contentEncoding") ?? keyword(summary, "binaryEncoding"))?.toLowerCase() === "base64";
  return isBase64 ? "bytes" : "string";
}

export function fractionType(summary: Summary, conversion: Conversion): Scalar {
  return keyword(summary, "format") === "float" && !conversion.options.keep_json ? "float" : "double";
}

export function integerType(summary: Summary, { place }: Use, conversion: Conversion): Scalar {
  const type = chooseInteger(summary, conversion);
  const range = INTEGER_RANGES[type];
  if (range?.bits === 64)
    conversion.note(
      "json-changes",
      `Protobuf prints an ${type} as a string, though it reads numbers too.`.replace("an u", "a u"),
      place,
    );
  if (
    range &&
    keyword(summary, "format") !== type &&
    (summary.min < Number(range.min) || summary.max > Number(range.max))
  ) {
    const fix =
      type === "int32"
        ? ({ kind: "options", title: "Use int64", options: { integer_type: "int64" } } as const)
        : undefined;
    conversion.note(
      "narrowed",
      `The schema allows integers beyond the range of ${type}, which protobuf rejects.`,
      place,
      fix,
    );
  }
  return type;
}

function chooseInteger(summary: Summary, conversion: Conversion): Scalar {
  const format = keyword(summary, "format") ?? "";
  const samples = [...summary.nodes, ...summary.branchNodes].flatMap((node) =>
    [...itemsAt(node, "examples"), child(node, "example"), child(node, "default")].map(primitive),
  );
  const seen = [summary.min, summary.max, ...samples].filter((value): value is number =>
    Number.isFinite(value),
  );
  const holds = (type: Scalar) =>
    seen.every(
      (value) => value >= Number(INTEGER_RANGES[type]?.min) && value <= Number(INTEGER_RANGES[type]?.max),
    );
  if (isScalar(format) && INTEGER_RANGES[format] && holds(format)) return format;
  const isBounded = Number.isFinite(summary.min) && Number.isFinite(summary.max);
  if (holds("int32")) return isBounded ? "int32" : conversion.options.integer_type;
  if (isBounded && holds("uint32")) return "uint32";
  const isUnsigned = summary.min >= 0 || seen.every((value) => value >= 0);
  return isUnsigned && !holds("int64") ? "uint64" : "int64";
}
