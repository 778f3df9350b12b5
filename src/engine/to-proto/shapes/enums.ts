import type { Summary } from "../../json-schema/summary.ts";
import { stringType } from "./scalars.ts";
import type { EnumShape, Use } from "./shape.ts";
import type { Shaper } from "./shaper.ts";

export function stringEnum(summary: Summary, use: Use, shaper: Shaper): EnumShape | undefined {
  const { strings, nodes } = summary;
  const { conversion } = shaper;
  if (!strings?.values.size) return undefined;
  // A lone constant is a tag, and an enum of one value would only be in the way.
  if (strings.values.size === 1 && !nodes.some((node) => node.members.has("enum"))) return undefined;
  const known = shaper.known.get(strings);
  if (known?.kind === "enum") return known;
  const owner = shaper.ownerOf(strings);
  const values = [...strings.values].map(([text, node]) => ({
    text,
    node: strings.values.size > 1 ? node : undefined,
  }));
  const plain = conversion.options.keep_json ? stringType(summary, use, conversion) : undefined;
  const orElse = typeof plain === "string" ? plain : undefined;
  const former = shaper.formerTypes.enum(owner, use);
  return shaper.add({ kind: "enum", owner, values, orElse, place: use.place, former }, strings);
}
