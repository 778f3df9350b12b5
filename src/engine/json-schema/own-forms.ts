import { child, type JsonNode, type Primitive } from "../json/tree.ts";
import {
  BASE64,
  DURATION,
  FIELD_MASK,
  LENIENT_BASE64,
  lenientIntegers,
  NON_FINITE,
  QUOTED_NUMBER,
  quotedIntegers,
  TIMESTAMP,
  TIMESTAMP_OUT_OF_RANGE,
} from "../patterns/protojson.ts";
import { FLOAT_MAX, INT32, INT64, type IntegerRange, type Scalar, UINT32, UINT64 } from "../proto/model.ts";

/** A schema that Twinschema itself writes for one protobuf type. */
export interface OwnForm {
  /** Absent for what only a map's key can be. A 64-bit key is written just as a 64-bit value is. */
  type?: Scalar | `google.protobuf.${"Timestamp" | "Duration" | "FieldMask" | "Any"}`;
  /** What it wants, instead of its pattern. Absent for a plain number, whose bounds speak for themselves. */
  words?: string;
  /** Absent where any number will do. */
  sample?: string | Record<string, never>;
}

type Shape = { [keyword: string]: Value };
type Value = Primitive | Value[] | Shape;
/** A form, and each way in which a release has written it. */
type Row = [OwnForm, ...Shape[]];

const text = (pattern: string): Shape => ({ type: "string", pattern });
const bare = ({ min, max }: IntegerRange): Shape => ({
  type: "integer",
  minimum: Number(min),
  maximum: Number(max),
});
const quoted = (range: IntegerRange) => text(quotedIntegers([range]));
const lenient = (range: IntegerRange): Shape => ({
  anyOf: [bare(range), text(lenientIntegers([range], range))],
});
const lenientNumber = (number: Shape): Shape => ({
  anyOf: [number, text(QUOTED_NUMBER), { enum: NON_FINITE }],
});
/** The openapi target adds the format. */
const withFormat = (format: string, ...shapes: Shape[]) =>
  shapes.flatMap((shape) => [shape, { ...shape, format }]);
/** The first release counted the four letters of each group. */
const counted = (base64: string) => base64.replace(/(\[[^\]]+\])\1{3}/g, "$1{4}");

const FLOAT: Shape = { type: "number", minimum: -FLOAT_MAX, maximum: FLOAT_MAX };
const MOMENT: Shape = { ...text(TIMESTAMP), format: "date-time" };
const ANY: Shape = {
  type: "object",
  properties: { "@type": { type: "string", minLength: 1 } },
  anyOf: [{ required: ["@type"] }, { maxProperties: 0 }],
};

const TABLE: Row[] = [
  [
    { type: "int64", words: 'a 64-bit integer, written like "42"', sample: "1001" },
    ...withFormat("int64", quoted(INT64), lenient(INT64)),
  ],
  [
    { type: "uint64", words: 'an unsigned 64-bit integer, written like "42"', sample: "1001" },
    ...withFormat("uint64", quoted(UINT64), lenient(UINT64)),
  ],
  [{ type: "int32", words: "a whole number that fits in 32 bits" }, lenient(INT32)],
  [{ type: "uint32", words: "a whole number from 0 to 4294967295" }, lenient(UINT32)],
  [{ type: "float", words: "a number that fits in a 32-bit float" }, lenientNumber(FLOAT)],
  [{ type: "double", words: "a number" }, lenientNumber({ type: "number" })],
  [{ type: "int64" }, ...withFormat("int64", bare(INT64))],
  [{ type: "uint64" }, ...withFormat("uint64", bare(UINT64))],
  [{ type: "int32" }, bare(INT32)],
  [{ type: "uint32" }, bare(UINT32)],
  [{ type: "float" }, FLOAT],
  [{ words: "a key that is a whole number within int32", sample: "1001" }, quoted(INT32)],
  [{ words: "a key that is a whole number within uint32", sample: "1001" }, quoted(UINT32)],
  [
    { type: "bytes", words: "bytes in base64", sample: "SGVsbG8=" },
    { ...text(BASE64), contentEncoding: "base64" },
    { ...text(counted(BASE64)), contentEncoding: "base64" },
    text(LENIENT_BASE64),
    text(counted(LENIENT_BASE64)),
  ],
  [
    {
      type: "google.protobuf.Timestamp",
      words: 'a timestamp such as "2024-01-15T09:30:00Z"',
      sample: "2024-01-15T09:30:00Z",
    },
    MOMENT,
    { ...MOMENT, not: text(TIMESTAMP_OUT_OF_RANGE) },
  ],
  [{ type: "google.protobuf.Duration", words: 'a duration such as "1.5s"', sample: "1.5s" }, text(DURATION)],
  [
    {
      type: "google.protobuf.FieldMask",
      words: 'lowerCamelCase paths such as "name,address.zipCode"',
      sample: "name",
    },
    text(FIELD_MASK),
  ],
  [
    // A made-up type in the sample would be one that no parser knows.
    { type: "google.protobuf.Any", words: 'an object whose "@type" names its message', sample: {} },
    ANY,
    { ...ANY, additionalProperties: true },
  ],
];

const SHAPES = TABLE.flatMap(([form, ...shapes]) =>
  shapes.map((shape) => ({ form, keywords: Object.entries(shape) })),
);
const KEYWORDS = new Set(SHAPES.flatMap(({ keywords }) => keywords.map(([keyword]) => keyword)));
/** The editor target puts this beside a long pattern, at any depth. */
const PATTERN_LABEL = "patternErrorMessage";
const LABELS = new Set(["title", "description", "x-proto", "$schema", "$id", PATTERN_LABEL]);

/** The property that the editor target adds to a root. No field stands behind it. */
export const SCHEMA_KEY = {
  description:
    "Where an editor finds this schema. Protobuf parsers reject this key unless they ignore unknown ones.",
  type: "string",
} as const;

export function hasOwnSchemaKey(node: JsonNode | undefined): boolean {
  return equals(child(child(node, "properties"), "$schema"), SCHEMA_KEY);
}

/** Goes by structure alone, since anyone may call a definition `bytes`, and options rename ours. */
export function ownFormOf(node: JsonNode): OwnForm | undefined {
  if (node.kind !== "object") return undefined;
  let count = 0;
  for (const key of node.members.keys()) {
    if (KEYWORDS.has(key)) count++;
    else if (!LABELS.has(key)) return undefined;
  }
  return SHAPES.find(({ keywords }) => keywords.length === count && hasAll(node, keywords))?.form;
}

export function wordsForType(name: string): string | undefined {
  return TABLE.find(([{ type, words }]) => type === name && words)?.[0].words;
}

function hasAll(node: JsonNode, members: readonly [string, Value][]): boolean {
  return members.every(([key, value]) => equals(child(node, key), value));
}

function equals(node: JsonNode | undefined, value: Value): boolean {
  if (typeof value !== "object" || value === null) return node?.kind === "scalar" && node.value === value;
  if (Array.isArray(value))
    return (
      node?.kind === "array" &&
      node.items.length === value.length &&
      value.every((item, index) => equals(node.items[index], item))
    );
  const members = Object.entries(value);
  if (node?.kind !== "object") return false;
  return (
    node.members.size - Number(node.members.has(PATTERN_LABEL)) === members.length && hasAll(node, members)
  );
}
