import { isList, isRequired } from "../../proto/features.ts";
import { isMissing } from "../../proto/load.ts";
import { type Field, INTEGER_RANGES, type Scalar } from "../../proto/model.ts";
import { hasOwnJson, holdsNull, wellKnownName } from "../../proto/well-known.ts";
import { listOf, show } from "../../text/words.ts";
import type { Gap, Path } from "../finding.ts";
import type { Patch } from "../patched.ts";
import {
  type Entry,
  forEachScalar,
  forEachValue,
  isPacked,
  isRecord,
  type Part,
  packedName,
  type Types,
} from "./parts.ts";
import { expected, type Refusal } from "./refusal.ts";

/** A bare number as it was written, which a double may not hold. */
export type NumberText = (path: Path) => string | undefined;

const REFUSED = Symbol("refused");
const NUMBER = /^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;
const FIELD_PATH = /^[A-Za-z][A-Za-z\d]*(\.[A-Za-z][A-Za-z\d]*)*$/;

/**
 * Where protobufjs departs from other ProtoJSON parsers, or lacks a type. `patches` turn a payload into one that
 * it reads as they would, `refusal` is what it would wrongly let through, and `gaps` are the values left out.
 */
export class Amendments {
  readonly patches: Patch[] = [];
  readonly gaps: Gap[] = [];
  refusal?: Refusal;
  private readonly types: Types;
  private readonly numberText: NumberText;

  constructor(parts: readonly Part[], types: Types, numberText: NumberText) {
    this.types = types;
    this.numberText = numberText;
    for (const part of parts) {
      this.wellKnown(part);
      for (const entry of part.entries) this.entry(part, entry);
      forEachScalar(part, (type, value, steps) => this.scalar(type, value, part, steps));
      this.required(part);
    }
  }

  private refuse(path: Path, reason: string, isOnKey?: boolean): void {
    this.refusal ??= { path, reason, isOnKey };
  }

  private wellKnown(part: Part): void {
    const { message, value, path } = part;
    const name = wellKnownName(message);
    if (name === "FieldMask" && typeof value === "string" && value !== "") {
      if (!value.split(",").every((fieldPath) => FIELD_PATH.test(fieldPath)))
        this.refuse(path, expected(message));
    }
    // Go has printed an Empty inside an Any in this form.
    if (name === "Empty" && isPacked(part) && isRecord(value) && show(value.value) === "{}")
      this.patches.push([[...path, "value"], undefined]);
    if (name !== "Any" || !isRecord(value) || Object.keys(value).length === 0) return;
    const packed = packedName(part);
    const type = this.types.get(packed ?? "");
    if (!packed) this.refuse(path, 'An Any needs an "@type" with the URL of its type.');
    else if (!type) {
      this.gaps.push({ path, reason: `this Any holds a ${packed}, which none of the loaded files declares` });
      this.patches.push([path, { "@type": value["@type"] }]);
    } else if (type.kind === "enum")
      this.refuse([...path, "@type"], `An Any holds a message, and ${packed} is an enum.`);
    else if (hasOwnJson(type)) {
      const stray = Object.keys(value).find((key) => key !== "@type" && key !== "value");
      const reason = `An Any holds a ${type.name} under the key "value", with no other beside "@type".`;
      if (stray !== undefined) this.refuse([...path, stray], reason, true);
      else if (!("value" in value)) this.refuse(path, reason);
    }
  }

  private entry({ path }: Part, entry: Entry): void {
    const { key, value, field } = entry;
    if (!field) return;
    // It takes this null for a Value, and not for the whole list or map.
    if (value === null && holdsNull(field.type) && (isList(field) || field.mapKey))
      this.patches.push([[...path, key], field.mapKey ? {} : []]);
    if (field.type) return;
    forEachValue(entry, (_, steps) => {
      this.gaps.push({ path: [...path, ...steps], reason: missingType(field) });
      this.patches.push([[...path, ...steps], ""]);
    });
  }

  private scalar(type: Scalar, value: unknown, part: Part, steps: Path): void {
    const path = () => [...part.path, ...steps];
    const isRounded = typeof value === "number" && type.endsWith("64") && !Number.isSafeInteger(value);
    const written = isRounded ? this.numberText(path()) : undefined;
    const amended = amendScalar(type, written !== undefined && NUMBER.test(written) ? written : value);
    if (amended === REFUSED) this.refuse(path(), expected(type));
    else if (!Object.is(amended, value)) this.patches.push([path(), amended]);
  }

  private required({ message, value, entries, path }: Part): void {
    if (message.file.syntax === "proto3" || !isRecord(value)) return;
    const isSet = (field: Field) => entries.some((entry) => entry.field === field && entry.value !== null);
    const missing = message.fields.find((field) => isRequired(field) && !isSet(field));
    if (missing) this.refuse([...path, missing.name], `The required field ${missing.name} is not set.`);
  }
}

function missingType({ file, typeReference }: Field): string {
  const lines = file.imports.filter(isMissing);
  const paths = lines.map(({ path }) => JSON.stringify(path));
  if (paths.length === 0) return `its type ${typeReference.name} is unknown`;
  const source = paths.length < 4 ? listOf(paths, "or") : "an import";
  return `its type ${typeReference.name} comes from ${source}, which is missing`;
}

function amendScalar(type: Scalar, value: unknown): unknown {
  if (type === "bytes") return typeof value !== "string" || isBase64(value) ? value : REFUSED;
  if (INTEGER_RANGES[type]) return typeof value === "string" ? wholeNumber(value) : value;
  if (type !== "float" && type !== "double") return value;
  if (typeof value === "string" && !NUMBER.test(value))
    return /^(NaN|-?Infinity)$/.test(value) ? value : REFUSED;
  // The largest float is printed a hair above itself, and must be read again.
  const number = typeof value === "string" || typeof value === "number" ? Number(value) : 0;
  const rounded = Math.fround(number);
  return type === "float" && Math.abs(number) > 3e38 && Number.isFinite(rounded) ? rounded : value;
}

/** The digits of a number in any notation. protobufjs would go through a double. */
function wholeNumber(text: string): string | typeof REFUSED {
  const [, sign, whole, fraction = "", exponent] = NUMBER.exec(text) ?? [];
  if (whole === undefined) return REFUSED;
  if (!fraction && !exponent) return text;
  const digits = whole + fraction;
  const [first, last] = [digits.search(/[1-9]/), digits.search(/[1-9]0*$/)];
  if (first < 0) return "0";
  const zeros = whole.length + Number(exponent ?? 0) - last - 1;
  return zeros < 0 || zeros > 20 ? REFUSED : sign + digits.slice(first, last + 1) + "0".repeat(zeros);
}

/** One alphabet throughout, and either no padding or the right amount. */
function isBase64(text: string): boolean {
  if (!/^(?:[A-Za-z\d+/]*|[\w-]*)={0,2}$/.test(text)) return false;
  return text.endsWith("=") ? text.length % 4 === 0 : text.length % 4 !== 1;
}
