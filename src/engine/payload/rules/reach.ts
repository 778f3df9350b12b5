import { hasPresence } from "../../proto/features.ts";
import type { Field } from "../../proto/model.ts";
import { rulesOn, skipsNested } from "../../rules/in-force.ts";
import type { Path } from "../finding.ts";
import { isPacked, type Part } from "../protobuf/parts.ts";
import type { RuleOwner } from "./options.ts";

const skipsInner = (field: Field) => field.options.size > 0 && skipsNested(rulesOn(field, "protovalidate"));

/** The parts that protovalidate's rules apply to: it goes neither into an Any nor past a field that says not to. */
export function ruledParts(parts: readonly Part[], start: Part | undefined = parts[0]): Part[] {
  const ruled = new Set([start]);
  for (const part of parts) {
    if (
      part.parent &&
      ruled.has(part.parent) &&
      !isPacked(part) &&
      !(part.through && skipsInner(part.through))
    )
      ruled.add(part);
  }
  return [...ruled].filter((part) => part !== undefined);
}

/** Where a payload meets a declaration. With `orZero`, a field without presence is met even when left out. */
export function pathsTo(owner: RuleOwner, parts: readonly Part[], orZero: boolean): Path[] {
  return parts.flatMap(({ message, entries, path }): Path[] => {
    if (!("number" in owner))
      return message === owner || message.oneofs.some((oneof) => oneof === owner) ? [path] : [];
    if (owner.parent !== message) return [];
    const key = entries.find(({ field, value }) => field === owner && value !== null)?.key;
    return key !== undefined || (orZero && !hasPresence(owner)) ? [[...path, key ?? owner.name]] : [];
  });
}
