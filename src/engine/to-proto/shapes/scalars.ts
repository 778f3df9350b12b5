import { stringAt } from "../../json/tree.ts";
import { ownFormOf } from "../../json-schema/own-forms.ts";
import type { Summary } from "../../json-schema/summary.ts";
import { isScalar, type Scalar } from "../../proto/model.ts";
import { ANY, DURATION, FIELD_MASK, TIMESTAMP } from "../imported.ts";
import type { Conversion } from "../read/conversion.ts";
import type { ShapeType, Use } from "./shape.ts";

const BINARY_MEDIA = /^((image|audio|video|font)\/(?!svg)|application\/(octet-stream|pdf|g?zip)\b)/i;
const WELL_KNOWN = new Map([TIMESTAMP, DURATION, FIELD_MASK, ANY].map((type) => [type.fullName, type]));

/** The type that one of Twinschema's own forms stands for. Bare numbers need no help: their bounds decide. */
export function ownType({ nodes }: Summary): ShapeType | undefined {
  const type = nodes.map(ownFormOf).find((form) => form?.words)?.type;
  return type && (isScalar(type) ? type : WELL_KNOWN.get(type));
}

export function keyword({ nodes }: Summary, name: string): string | undefined {
  return nodes.map((node) => stringAt(node, name)).find(Boolean);
}

export function stringType(summary: Summary, { place, old }: Use, conversion: Conversion): ShapeType {
  const format =
    keyword(summary, "format") ?? (conversion.isInferred(place) ? formatOfSamples(summary) : undefined);
  if (format === "int64" || format === "uint64") return format;
  if (!conversion.style.convertsScalars) return "string";
  if (format === "date-time") {
    conversion.changed(
      "A date-time becomes a Timestamp, which is printed in UTC and forgets its offset.",
      place,
    );
    return TIMESTAMP;
  }
  if (isBinary(summary, format) && conversion.style.binaryIsBytes(old)) return "bytes";
  const isBase64 =
    format === "byte" ||
    (keyword(summary, "contentEncoding") ?? keyword(summary, "binaryEncoding"))?.toLowerCase() === "base64";
  return isBase64 ? "bytes" : "string";
}

/** OpenAPI 3.1 marks a file by its media type, without an encoding. */
function isBinary(summary: Summary, format: string | undefined): boolean {
  const encoding = keyword(summary, "contentEncoding");
  const isFile = !encoding && BINARY_MEDIA.test(keyword(summary, "contentMediaType") ?? "");
  return format === "binary" || encoding === "binary" || isFile;
}

/** The values of a map in plain data are inferred one by one. */
function formatOfSamples({ branchNodes }: Summary): string | undefined {
  const formats = new Set(branchNodes.map((node) => stringAt(node, "format")));
  return formats.size === 1 ? [...formats][0] : undefined;
}

export function fractionType(summary: Summary, conversion: Conversion): Scalar {
  return keyword(summary, "format") === "float" && conversion.style.convertsScalars ? "float" : "double";
}
