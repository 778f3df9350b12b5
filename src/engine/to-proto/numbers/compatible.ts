import { isList } from "../../proto/features.ts";
import { type Field, INTEGER_RANGES } from "../../proto/model.ts";
import { isPlanned, type PlannedField } from "../names/plan.ts";

/** Whether the bytes of a former field read the same as this one. */
export function isCompatible(
  former: Field,
  { type, isList: isNowList = false, mapKey }: PlannedField,
): boolean {
  if (isList(former) !== isNowList || former.mapKey !== mapKey) return false;
  if (isPlanned(type)) return type.succeeds !== undefined && type.succeeds === former.type;
  if (typeof type === "object")
    return typeof former.type === "object" && former.type.fullName === type.fullName;
  if (typeof former.type !== "string") return false;
  return family(former.type) === family(type) || (former.type === "string" && type === "bytes");
}

/** Integers of one encoding read each other's bytes. */
function family(name: string): string {
  if (/^(u?int\d+|bool)$/.test(name)) return "varint";
  return name in INTEGER_RANGES ? name.replace(/^s(?=f)|(?<=sint)\d+/g, "") : name;
}
