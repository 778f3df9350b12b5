import { NO_OPTIONS } from "../literal.ts";
import type { Enum, Message, ProtoFile } from "../model.ts";
import { parseOptionList, parseOptionStatement } from "./options.ts";
import { parseReserved } from "./ranges.ts";
import type { Tokens } from "./tokens.ts";

export function parseEnum(tokens: Tokens, file: ProtoFile, parent: Message | undefined): Enum {
  const span = tokens.span();
  tokens.next();
  const nameSpan = tokens.span();
  const name = tokens.name("the enum's name");
  const declared: Enum = {
    kind: "enum",
    name,
    fullName: name,
    file,
    parent,
    span,
    nameSpan,
    comments: tokens.openBlock(),
    options: NO_OPTIONS,
    values: [],
    reservedRanges: [],
    reservedNames: [],
  };
  const errorsBefore = tokens.report.errors;
  tokens.block(file, `enum ${name}`, () => {
    if (tokens.isWord("option")) parseOptionStatement(tokens, declared);
    else if (tokens.isWord("reserved")) parseReserved(tokens, declared, 2 ** 31 - 1);
    else if (!tokens.take(";")) parseValue(tokens, declared);
  });
  if (declared.values.length === 0 && tokens.report.errors === errorsBefore) {
    tokens.report.error("empty-enum", `Enum ${name} needs at least one value.`, nameSpan);
  }
  span.end = tokens.previousEnd;
  return declared;
}

function parseValue(tokens: Tokens, declared: Enum): void {
  const nameSpan = tokens.span();
  const name = tokens.name("an enum value's name");
  tokens.expect("=", `and a number after ${name}`);
  const numberStart = tokens.start;
  const number = tokens.integer("a whole number", true);
  const numberSpan = tokens.spanFrom(numberStart);
  const options = parseOptionList(tokens);
  const comments = tokens.endStatement();
  const span = tokens.spanFrom(nameSpan.start);
  declared.values.push({ name, file: declared.file, span, nameSpan, comments, options, number, numberSpan });
}
