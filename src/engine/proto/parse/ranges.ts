import { usesEditions } from "../features.ts";
import type { NamedType, NumberRange } from "../model.ts";
import { parseString } from "./strings.ts";
import type { Tokens } from "./tokens.ts";

/** Reads `1, 5 to 9, 100 to max`. */
export function parseRanges(tokens: Tokens, max: number, signed: boolean): NumberRange[] {
  const ranges: NumberRange[] = [];
  const what = signed ? "a number" : "a field number";
  do {
    const { start } = tokens;
    const from = tokens.integer(what, signed);
    const to = !tokens.takeWord("to") ? from : tokens.takeWord("max") ? max : tokens.integer(what, signed);
    ranges.push({ from, to, span: tokens.spanFrom(start) });
  } while (tokens.take(","));
  return ranges;
}

export function parseReserved(tokens: Tokens, owner: NamedType, max: number): void {
  tokens.next();
  if (tokens.is("string") || tokens.is("name")) {
    do parseReservedName(tokens, owner);
    while (tokens.take(","));
  } else {
    for (const range of parseRanges(tokens, max, owner.kind === "enum")) owner.reservedRanges.push(range);
  }
  tokens.endStatement();
}

function parseReservedName(tokens: Tokens, owner: NamedType): void {
  const { start, report } = tokens;
  const quoted = tokens.is("string");
  const name = quoted ? parseString(tokens, "a name").value : tokens.name("a name");
  const span = tokens.spanFrom(start);
  owner.reservedNames.push({ name, span });
  if (quoted && usesEditions(owner.file)) {
    report.error("reserved", "In editions a reserved name has no quotes.", span, report.respell(span, name));
  } else if (!quoted && !usesEditions(owner.file)) {
    report.error(
      "reserved",
      "A reserved name needs quotes, except in editions.",
      span,
      report.respell(span, `"${name}"`),
    );
  }
}
