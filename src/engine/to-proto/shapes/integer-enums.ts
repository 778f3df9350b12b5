import { groupBy } from "../../group-by.ts";
import { child, itemsAt, type JsonNode, primitive, stringAt } from "../../json/tree.ts";
import type { Summary } from "../../json-schema/summary.ts";
import { matchIntegers } from "../previous/match/integers.ts";
import type { Conversion } from "../read/conversion.ts";
import { prefixedValue } from "../words.ts";
import type { EnumShape, Use, ValueShape } from "./shape.ts";
import type { Shaper } from "./shaper.ts";
import { describing, NAME_LISTS, valueDescriptions } from "./value-labels.ts";

/** An integer's values with their names, if the schema gives each a name. */
export function namedIntegers(node: JsonNode): ValueShape[] | undefined {
  const names = NAME_LISTS.map((keyword) => itemsAt(node, keyword)).find((list) => list.length > 0);
  const described = [
    ...itemsAt(node, "oneOf"),
    ...itemsAt(node, "anyOf"),
    ...itemsAt(child(node, "x-ms-enum"), "values"),
  ];
  const entries = names
    ? itemsAt(node, "enum").map((value, position) => ({
        value,
        text: primitive(names[position]),
        node: undefined,
      }))
    : described.map((branch) => ({
        value: child(branch, "const") ?? child(branch, "value") ?? onlyValue(branch),
        text: stringAt(branch, "title") ?? stringAt(branch, "name"),
        node: branch,
      }));
  const values = entries
    .filter(({ value, node }) => primitive(value) !== null && stringAt(node, "type") !== "null")
    .map(({ value, text, node }) => ({
      text: typeof text === "string" ? text : "",
      number: primitive(value),
      node,
    }));
  const isSound = (value: (typeof values)[number]): value is typeof value & { number: number } =>
    value.text !== "" && typeof value.number === "number" && (value.number | 0) === value.number;
  return values.length > 0 && values.every(isSound) ? values : undefined;
}

function onlyValue(branch: JsonNode): JsonNode | undefined {
  const [only, other] = itemsAt(branch, "enum");
  return other ? undefined : only;
}

/** An enum that keeps the schema's numbers, so that JSON with them still parses. */
export function integerEnum({ nodes }: Summary, use: Use, shaper: Shaper): EnumShape | undefined {
  const { conversion } = shaper;
  if (!conversion.style.namedIntegersAreEnum(use.old)) return undefined;
  for (const node of nodes) {
    const known = shaper.known.get(node);
    if (known?.kind === "enum") return known;
    const values = namedIntegers(node);
    if (values)
      return shaper.add(newEnum(node, oneForEachNumber(node, values, conversion), use, shaper), node);
  }
  return undefined;
}

/** A number has the first of its names, and a comment has the others. */
function oneForEachNumber(
  source: JsonNode,
  values: readonly ValueShape[],
  conversion: Conversion,
): ValueShape[] {
  const descriptions = valueDescriptions(source);
  return [...groupBy(values, ({ number }) => number).values()].flatMap(([first, ...others]) => {
    if (!first || (first.node && others.length === 0)) return first ?? [];
    const description = stringAt(first.node, "description") ?? descriptions.get(`${first.number}`);
    const aliases =
      others.length > 0 ? `Also called ${others.map(({ text }) => text).join(", ")}.` : undefined;
    return { ...first, node: describing(source, [description, aliases], conversion) };
  });
}

function newEnum(
  source: JsonNode,
  values: ValueShape[],
  use: Use,
  { conversion, oldTypes }: Shaper,
): EnumShape {
  const owner = conversion.index.named.has(source) ? source : undefined;
  const keys = values.map(({ text }) => prefixedValue(text, ""));
  const found = oldTypes.find({ kind: "enum", owner, keys }, use);
  const old = found && matchIntegers(values, found, use.place, conversion) ? found : undefined;
  conversion.changed(
    "Protobuf prints these integers as their names, though it reads the numbers too.",
    use.place,
  );
  return { kind: "enum", owner, values, numberedBy: source, place: use.place, old };
}
