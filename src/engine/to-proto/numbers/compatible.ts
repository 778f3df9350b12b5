import { isList } from "../../proto/features.ts";
import { type Field, INTEGER_RANGES, type Scalar } from "../../proto/model.ts";
import { isPlanned, type PlannedField } from "../names/plan.ts";

/** Whether all the bytes of a former field mean the same as this one. */
export function isCompatible(
  former: Field,
  { type, isList: isNowList = false, mapKey }: PlannedField,
): boolean {
  if (isList(former) !== isNowList || former.mapKey !== mapKey) return false;
  if (isPlanned(type)) return type.keepsNameOf !== undefined && type.keepsNameOf === former.type;
  if (typeof type === "object")
    return typeof former.type === "object" && former.type.fullName === type.fullName;
  return former.type === type || (typeof former.type === "string" && isWiderInteger(type, former.type));
}

function isWiderInteger(type: Scalar, former: Scalar): boolean {
  const [now, before] = [INTEGER_RANGES[type], INTEGER_RANGES[former]];
  const encoding = (name: string) => name.replace(/^u|(?<=int)\d+/g, "");
  return Boolean(
    now && before && encoding(type) === encoding(former) && now.min <= before.min && now.max >= before.max,
  );
}
