import { LONGEST_DURATION } from "../patterns/protojson.ts";
import {
  type Literal,
  literalBoolean,
  literalBytes,
  literalInteger,
  literalNumber,
  type Options,
  optionValue,
  optionValues,
  shortestFloat,
} from "../proto/literal.ts";
import { type Enum, INTEGER_RANGES, type IntegerRange, type Scalar } from "../proto/model.ts";
import { customValueName, defaultJsonName } from "../proto/names.ts";
import { unwrap, wellKnownName } from "../proto/well-known.ts";
import { toBase64 } from "../text/base64.ts";
import type { Context } from "./context.ts";
import { takesAnyNumber, valueName } from "./enum.ts";
import { integerForms } from "./scalars.ts";
import type { Constant, Schema } from "./schema.ts";
import type { ValueUse } from "./value.ts";

const BILLION = 1_000_000_000n;
/** In seconds: the years 1 to 9999. */
const MOMENTS = { min: -62_135_596_800n, max: 253_402_300_799n };

/** Adds protovalidate's examples of a value, in the JSON form that its schema accepts. */
export function withExamples(schema: Schema, use: ValueUse, context: Context): Schema {
  const rules = use.rules?.own;
  if (!rules) return schema;
  const forms = rules.all("example").map((literal) => jsonForm(literal, use, context));
  if (forms.includes(undefined)) {
    const message = "An example here has no JSON form that the schema accepts, so it is left out.";
    context.note("example-left-out", message, rules.placeOf("example"));
  }
  const examples = forms.filter((form) => form !== undefined).map((form) => (use.isKey ? `${form}` : form));
  return examples.length > 0 ? { ...schema, examples } : schema;
}

function jsonForm(literal: Literal, use: ValueUse, context: Context): Constant | undefined {
  const type = unwrap(use.type);
  if (typeof type === "string") return scalarForm(literal, type, context);
  const name = wellKnownName(type);
  if (type?.kind === "enum") return name === "NullValue" ? null : enumForm(literal, type, context);
  if (literal.kind !== "message") return undefined;
  if (name === "Duration") return durationForm(literal.fields);
  if (name === "Timestamp") return timestampForm(literal.fields);
  return name === "FieldMask" ? maskForm(literal.fields) : undefined;
}

function scalarForm(literal: Literal, type: Scalar, context: Context): Constant | undefined {
  if (type === "string") return literal.kind === "string" ? literal.value : undefined;
  if (type === "bool") return literalBoolean(literal);
  if (type === "bytes") {
    const bytes = literalBytes(literal);
    return bytes && toBase64(bytes);
  }
  const range = INTEGER_RANGES[type];
  if (range) return integerForm(literal, range, context);
  const written = literalNumber(literal);
  const number = type === "float" && written !== undefined ? shortestFloat(written) : written;
  if (number === undefined || Number.isFinite(number)) return number;
  return context.options.lenient_scalars ? `${number}` : undefined;
}

function integerForm(literal: Literal, range: IntegerRange, context: Context): Constant | undefined {
  const value = literalInteger(literal);
  if (value === undefined || value < range.min || value > range.max) return undefined;
  const { bare, quoted } = integerForms(range, context);
  return !bare || (range.bits === 64 && quoted) ? `${value}` : value;
}

function enumForm(literal: Literal, type: Enum, context: Context): Constant | undefined {
  const number = literalInteger(literal);
  const value = type.values.find((declared) => declared.number === Number(number));
  if (value) return customValueName(value) ?? valueName(type, value, context);
  return takesAnyNumber(type, context) ? number : undefined;
}

function timeParts(fields: Options): (bigint | undefined)[] {
  return ["seconds", "nanos"].map((name) =>
    fields.has(name) ? literalInteger(optionValue(fields, name)) : 0n,
  );
}

const size = (value: bigint) => (value < 0n ? -value : value);

/** Protobuf prints 0, 3, 6 or 9 digits. */
function fraction(nanos: bigint): string {
  return nanos === 0n ? "" : `.${`${nanos}`.padStart(9, "0").replace(/(000)+$/, "")}`;
}

function durationForm(fields: Options): string | undefined {
  const [seconds, nanos] = timeParts(fields);
  if (seconds === undefined || nanos === undefined) return undefined;
  if (seconds * nanos < 0n || size(seconds) > LONGEST_DURATION || size(nanos) >= BILLION) return undefined;
  return `${seconds + nanos < 0n ? "-" : ""}${size(seconds)}${fraction(size(nanos))}s`;
}

function timestampForm(fields: Options): string | undefined {
  const [seconds, nanos] = timeParts(fields);
  if (seconds === undefined || nanos === undefined) return undefined;
  if (seconds < MOMENTS.min || seconds > MOMENTS.max || nanos < 0n || nanos >= BILLION) return undefined;
  return new Date(Number(seconds) * 1000).toISOString().replace(".000", fraction(nanos));
}

/** Only a path in snake case comes back from its JSON form. */
function maskForm(fields: Options): string | undefined {
  const paths = optionValues(fields, "paths").map((path) => (path.kind === "string" ? path.value : ""));
  const isSound = paths.every((path) => /^[a-z][a-z\d]*([._][a-z][a-z\d]*)*$/.test(path));
  return isSound ? paths.map(defaultJsonName).join(",") : undefined;
}
