import { INTEGER_RANGES, type Scalar } from "../../proto/model.ts";
import { isPlanned, type PlannedField } from "../names/plan.ts";
import type { OldField } from "../previous/table.ts";

/** Whether all the bytes of an old field mean the same as this one. */
export function isCompatible(old: OldField, { type, isList = false, mapKey }: PlannedField): boolean {
  if ((old.label === "repeated") !== isList || old.mapKey !== mapKey) return false;
  if (isPlanned(type)) return type.keepsNameOf !== undefined && type.keepsNameOf === old.type;
  if (typeof type === "object") return typeof old.type === "object" && old.type.fullName === type.fullName;
  return old.type === type || (typeof old.type === "string" && isWiderInteger(type, old.type));
}

function isWiderInteger(type: Scalar, old: Scalar): boolean {
  const [now, before] = [INTEGER_RANGES[type], INTEGER_RANGES[old]];
  const encoding = (name: string) => name.replace(/^u|(?<=int)\d+/g, "");
  return Boolean(
    now && before && encoding(type) === encoding(old) && now.min <= before.min && now.max >= before.max,
  );
}
