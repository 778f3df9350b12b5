import { INTEGER_RANGES } from "../../../proto/model.ts";
import { canBeJsonName, type FieldShape, type MessageShape, type ShapeType } from "../../shapes/shape.ts";
import type { Shaper } from "../../shapes/shaper.ts";
import type { OldField, OldMessage } from "../table.ts";
import { matchMembers } from "./members.ts";
import { Pairing, unnumbered } from "./pairing.ts";

/** Finds what each field was in the previous .proto. */
export function matchFields(shape: MessageShape, shaper: Shaper): void {
  const { fields, old, content } = shape;
  if (!old) return;
  if (content.form === "union") matchMembers(fields, old, shaper);
  else matchKeys(shape, old, shaper);
  const wasUnion = old.oneof !== undefined && old.fields.every(({ oneof }) => oneof);
  if (
    old.fields.length > 0 &&
    wasUnion !== (content.form === "union") &&
    !fields.some((field) => field.old)
  ) {
    const message = `${old.name} is ${wasUnion ? "no longer" : "now"} a oneof, so its fields get new numbers and old data in it is not read.`;
    shaper.conversion.warn("number-changed", message, shape.place);
  }
}

function matchKeys(
  { fields, protoNames, replacedBody }: MessageShape,
  old: OldMessage,
  shaper: Shaper,
): void {
  const byName = (field: OldField) => field.name;
  const pairing = new Pairing(
    fields,
    old.fields.filter((field) => field !== replacedBody),
  )
    .by(({ role, annotation, name }) => (annotation || role === "part" ? [name] : []), byName)
    .by(
      ({ key = "" }) => [key],
      ({ jsonName }) => jsonName,
    )
    .by(
      ({ key = "" }) => [protoNames?.get(key)],
      ({ jsonName }) => jsonName,
    )
    .by(
      ({ role, key, name }) => (role === "extra" || (key !== undefined && !canBeJsonName(key)) ? [name] : []),
      (field) => (field.hasJsonNameOption ? undefined : unnumbered(field.name)),
    );
  const unmatched = new Map([...pairing.olds].map((field) => [field.name, field]));
  for (const field of pairing.news) {
    const candidate = unmatched.get(field.key ?? "");
    if (candidate && isProtoNameOf(field, candidate, shaper)) pairing.pair(field, candidate);
    else if (field.key !== undefined && !canBeJsonName(field.key) && unmatched.has(field.name)) {
      const message = `The previous .proto does not show which key ${field.name} stood for, so this one gets a new number.`;
      shaper.conversion.warn("number-changed", message, field.place);
    } else if (candidate) {
      const message = `The previous ${candidate.name} stood for the key ${JSON.stringify(candidate.jsonName)}, so ${JSON.stringify(field.key)} gets a new name and number.`;
      shaper.conversion.warn("number-changed", message, field.place);
    }
  }
}

/** A schema may use the proto names of a file that was written by hand. One such key alone may be a new one. */
function isProtoNameOf(field: FieldShape, candidate: OldField, { oldTypes }: Shaper): boolean {
  const count = oldTypes.keysThatAreProtoNames();
  const isByHand = !field.isRequired && candidate.label !== "optional";
  return count > 1 || (count === 1 && isByHand);
}

/** An old number type stays if it holds all that the new one does, since old data may need it to. */
export function widened(type: ShapeType, old: OldField | undefined): ShapeType {
  const was = old?.type;
  if (typeof type !== "string" || typeof was !== "string") return type;
  if (was === "double" && type === "float") return was;
  const [before, now] = [INTEGER_RANGES[was], INTEGER_RANGES[type]];
  if (!before || !now) return type;
  if (before.min <= now.min && before.max >= now.max) return was;
  return /^u?int32$/.test(was) && now.bits === 32 ? "int64" : type;
}
