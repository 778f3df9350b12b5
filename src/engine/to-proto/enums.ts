import type { StringFacet } from "../json-schema/summary.ts";
import { enumValueKey, isIdentifier } from "../proto/names.ts";
import { constantCase, valuePrefix } from "./names.ts";
import type { PlannedEnum, PlannedValue } from "./plan.ts";
import { descriptionOf, type Need, type Planning } from "./planning.ts";

/** A string enum's type. With `keep_json` there is none unless every value can keep its spelling. */
export function planEnum(facet: StringFacet, need: Need, planning: Planning): PlannedEnum | undefined {
  const known = planning.types.get(facet);
  if (known?.kind === "enum") return known;
  const strings = [...facet.values.keys()];
  const keepsSpelling = planning.options.keep_json;
  if (keepsSpelling && !canKeep(strings, planning.position(facet.owner, need))) return undefined;
  const { scope: home } = planning.position(facet.owner, need);
  const isAcceptable = (name: string) =>
    !home.has(`${valuePrefix(name)}UNSPECIFIED`) &&
    !(keepsSpelling && (facet.values.has(name) || hasTwins(name, strings)));
  const { scope, name } = planning.claim(facet.owner, need, isAcceptable);
  const planned = scope.addEnum(name);
  planning.types.set(facet, planned);
  planning.describe(planned, facet.owner, need);

  const prefix = valuePrefix(name);
  const keys = new Set<string>();
  const claim = (wanted: string) => {
    const claimed = scope.claim(wanted, "_", (candidate) => !keys.has(enumValueKey(name, candidate)));
    keys.add(enumValueKey(name, claimed));
    return claimed;
  };
  const spell = (text: string) => {
    if (keepsSpelling) return text;
    const words = constantCase(text) || (text === "" ? "EMPTY" : "VALUE");
    return words.startsWith(prefix) ? words : prefix + words;
  };
  const zero = strings.find((text) =>
    keepsSpelling ? /(^|_)unspecified$/i.test(text) : spell(text) === `${prefix}UNSPECIFIED`,
  );
  const names = new Map<string, string>();
  if (zero !== undefined) names.set(zero, claim(spell(zero)));
  const addedZero = zero === undefined && !keepsSpelling ? claim(`${prefix}UNSPECIFIED`) : undefined;
  // In a fixed order, so that reordering the schema renames nothing.
  for (const text of strings.toSorted()) if (!names.has(text)) names.set(text, claim(spell(text)));

  const valueFor = (text: string): PlannedValue => {
    const node = facet.values.get(text);
    const valueName = names.get(text) ?? text;
    const isPlain = valueName === text || valueName === prefix + text.toUpperCase();
    const comment = [
      ...(node && facet.values.size > 1 ? descriptionOf([node], text) : []),
      ...(isPlain ? [] : [`Was ${JSON.stringify(text)}.`]),
    ];
    return {
      name: valueName,
      comment,
      origin: node && facet.values.size > 1 ? planning.originOf(node) : undefined,
    };
  };
  const first =
    zero === undefined ? { name: addedZero ?? claim(`${prefix}UNSPECIFIED`), comment: [] } : valueFor(zero);
  planned.values = [{ ...first, number: 0 }, ...strings.filter((text) => text !== zero).map(valueFor)];
  if (strings.some((text) => names.get(text) !== text)) {
    planning.changed(
      "Enum values get a prefix and capitals, so JSON must spell them that way too.",
      facet.owner ? planning.summaries.index.placeOf(facet.owner) : need.place,
    );
  }
  return planned;
}

function canKeep(strings: readonly string[], { scope, name }: Pick<Need, "scope" | "name">): boolean {
  const isLegal = (text: string) =>
    isIdentifier(text) && text !== "option" && text !== "reserved" && text !== name && !scope.has(text);
  return strings.every(isLegal) && !hasTwins(name, strings) && !hasTwins("", strings);
}

/** Whether protoc would take two of these values for one. */
function hasTwins(enumName: string, strings: readonly string[]): boolean {
  return new Set(strings.map((text) => enumValueKey(enumName, text))).size < strings.length;
}
