import { type JsonNode, primitive } from "../../json/tree.ts";
import { protoEnumOf } from "../../json-schema/own-keywords.ts";
import type { Summary } from "../../json-schema/summary.ts";
import { matchValues } from "../previous/match/values.ts";
import type { Conversion } from "../read/conversion.ts";
import { stringType } from "./scalars.ts";
import type { EnumShape, Use } from "./shape.ts";
import type { Shaper } from "./shaper.ts";
import { describing, valueDescriptions } from "./value-labels.ts";

export function stringEnum(summary: Summary, use: Use, shaper: Shaper): EnumShape | undefined {
  const { strings, nodes } = summary;
  const { conversion } = shaper;
  if (!strings?.values.size) return undefined;
  // A lone constant is a tag, and an enum of one value would only be in the way.
  if (strings.values.size === 1 && !nodes.some((node) => node.members.has("enum"))) return undefined;
  if (conversion.style.enumIsString([...strings.values.keys()], use.old)) return undefined;
  const known = shaper.known.get(strings);
  if (known?.kind === "enum") return known;
  const owner = shaper.ownerOf(strings);
  const numbers = givenNumbers(summary, use, conversion);
  const described = conversion.style.describesValues ? describedValues(summary, conversion) : undefined;
  const values = [...strings.values].map(([text, node]) => ({
    text,
    number: numbers.get(text),
    node: described?.get(text) ?? (strings.values.size > 1 ? node : undefined),
  }));
  const plain = conversion.style.keepsEnumSpelling ? stringType(summary, use, conversion) : undefined;
  const orElse = typeof plain === "string" ? plain : undefined;
  const keys = values.map(({ text }) => text.toUpperCase());
  const old = shaper.oldTypes.find({ kind: "enum", owner, keys }, use);
  const shape: EnumShape = { kind: "enum", owner, values, orElse, place: use.place, old };
  matchValues(shape, conversion);
  return shaper.add(shape, strings);
}

/** A schema for each value that a list beside `enum` describes. The outermost list wins. */
function describedValues(
  { nodes, branchNodes }: Summary,
  conversion: Conversion,
): Map<string, JsonNode | undefined> {
  return new Map(
    [...nodes, ...branchNodes]
      .reverse()
      .flatMap((node) =>
        [...valueDescriptions(node)].map(
          ([value, text]) => [value, describing(node, [text], conversion)] as const,
        ),
      ),
  );
}

/** For a protobuf enum that lists its numbers too: each name's, where the enum can keep them. */
function givenNumbers(
  { nodes }: Summary,
  { place }: Use,
  conversion: Conversion,
): Map<unknown, number | undefined> {
  const { names, numbers } = nodes.map(protoEnumOf).find(Boolean) ?? {};
  if (!names || !numbers) return new Map();
  const zero = `${primitive(names[numbers.indexOf(0)])}`;
  const isPaired = names.length === numbers.length && numbers.every((number) => (number | 0) === number);
  if (isPaired && (conversion.style.keepsEnumSpelling || zero.endsWith("_UNSPECIFIED")))
    return new Map(names.map((name, position) => [primitive(name), numbers[position]]));
  conversion.changed(
    "This enum's values are numbered afresh, so its numbers do not mean in JSON what they did.",
    place,
  );
  return new Map();
}
