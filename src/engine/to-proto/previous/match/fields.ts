import { type Field, INTEGER_RANGES, type Message } from "../../../proto/model.ts";
import { canBeJsonName, type FieldShape, type MessageShape, type ShapeType } from "../../shapes/shape.ts";
import type { Shaper } from "../../shapes/shaper.ts";
import { matchMembers } from "./members.ts";
import { Pairing, unnumbered } from "./pairing.ts";

/** Finds what each field was in the previous .proto. */
export function matchFields(shape: MessageShape, shaper: Shaper): void {
  const { fields, former, content } = shape;
  if (!former) return;
  if (content.form === "union") matchMembers(fields, former, shaper);
  else matchKeys(shape, former, shaper);
  const wasUnion = former.oneofs.length > 0 && former.fields.every(({ oneof }) => oneof);
  if (
    former.fields.length > 0 &&
    wasUnion !== (content.form === "union") &&
    !fields.some((field) => field.former)
  ) {
    const message = `${former.name} is ${wasUnion ? "no longer" : "now"} a oneof, so its fields get new numbers and old data in it is not read.`;
    shaper.conversion.warn("number-changed", message, shape.place);
  }
}

function matchKeys(
  { fields, protoNames, replacedBody }: MessageShape,
  former: Message,
  shaper: Shaper,
): void {
  const byName = (field: Field) => field.name;
  const pairing = new Pairing(
    fields,
    former.fields.filter((field) => field !== replacedBody),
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
      (field) => (field.options.has("json_name") ? undefined : unnumbered(field.name)),
    );
  const unmatched = new Map([...pairing.olds].map((field) => [field.name, field]));
  for (const field of pairing.news) {
    const old = unmatched.get(field.key ?? "");
    if (old && isProtoNameOf(field, old, shaper)) pairing.pair(field, old);
    else if (field.key !== undefined && !canBeJsonName(field.key) && unmatched.has(field.name)) {
      const message = `The previous .proto does not show which key ${field.name} stood for, so this one gets a new number.`;
      shaper.conversion.warn("number-changed", message, field.place);
    } else if (old) {
      const message = `The previous ${old.name} stood for the key ${JSON.stringify(old.jsonName)}, so ${JSON.stringify(field.key)} gets a new name and number.`;
      shaper.conversion.warn("number-changed", message, field.place);
    }
  }
}

/** A schema may use the proto names of a file that was written by hand. One such key alone may be a new one. */
function isProtoNameOf(field: FieldShape, old: Field, { oldTypes }: Shaper): boolean {
  const count = oldTypes.keysThatAreProtoNames();
  const isByHand = !field.isRequired && old.label !== "optional";
  return count > 1 || (count === 1 && isByHand);
}

/** A former number type stays if it holds all that the new one does, since old data may need it to. */
export function widened(type: ShapeType, former: Field | undefined): ShapeType {
  const was = former?.type;
  if (typeof type !== "string" || typeof was !== "string") return type;
  if (was === "double" && type === "float") return was;
  const [before, now] = [INTEGER_RANGES[was], INTEGER_RANGES[type]];
  if (!before || !now) return type;
  if (before.min <= now.min && before.max >= now.max) return was;
  return /^u?int32$/.test(was) && now.bits === 32 ? "int64" : type;
}
