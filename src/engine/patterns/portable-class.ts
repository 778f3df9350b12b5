import type { AST } from "@eslint-community/regexpp";
import { complement, isSurrogate, LAST_POINT, type Ranges, writeRanges } from "./ranges.ts";
import { re2Property } from "./re2-properties.ts";
import { propertyRanges } from "./unicode.ts";

/** Characters, or the text of a set such as `\d`. */
type Member = Ranges | string;

/** A class without the escapes and properties that only ECMAScript knows. */
export function portableClass(
  elements: readonly AST.ClassRangesCharacterClassElement[],
  negate: boolean,
): string {
  const members = elements.map(memberOf);
  const sets = members.filter((member) => typeof member === "string").join("");
  const ranges = members.filter((member) => typeof member !== "string").flat();
  // No escape for the last code point is shared, and as a character it is unreadable.
  const flips = sets === "" && ranges.some(([, to]) => to === LAST_POINT);
  const inside = sets + writeRanges(withoutSurrogates(flips ? complement(ranges) : ranges));
  if (inside === "") return negate !== flips ? "[\\s\\S]" : "[^\\s\\S]";
  const spelled = inside.replace(/\\\\|\\u\{10FFFF\}/g, (text) => (text === "\\\\" ? text : "\u{10FFFF}"));
  return `[${negate !== flips ? "^" : ""}${spelled}]`;
}

function memberOf(node: AST.ClassRangesCharacterClassElement): Member {
  if (node.type === "Character") return [[node.value, node.value]];
  if (node.type === "CharacterClassRange") return [[node.min.value, node.max.value]];
  if (node.kind !== "property") return node.raw;
  // Go and ECMAScript share no way to name a script, but most have only a few dozen ranges.
  if (["Script", "sc", "Any", "ASCII"].includes(node.key)) return propertyRanges(node.raw);
  if (node.value === "LC" && !node.negate) return "\\p{Lu}\\p{Ll}\\p{Lt}";
  const name = re2Property(node);
  return name ? `${node.raw.slice(0, 2)}{${name}}` : node.raw;
}

/** No protobuf string holds half a character, and Go would read one in a pattern as U+FFFD. */
function withoutSurrogates(ranges: Ranges): Ranges {
  return ranges
    .map(([from, to]): [number, number] => [isSurrogate(from) ? 0xe000 : from, isSurrogate(to) ? 0xd7ff : to])
    .filter(([from, to]) => from <= to);
}
