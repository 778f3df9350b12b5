import type { Span } from "../../diagnostic.ts";
import { LIMITS } from "../../limits.ts";
import { didYouMean, nearest } from "../../text/suggest.ts";
import { isSince2024 } from "../features.ts";
import { NO_OPTIONS, optionFlag, optionString } from "../literal.ts";
import {
  type Field,
  isScalar,
  MAX_FIELD_NUMBER,
  type Message,
  NO_COMMENTS,
  type Oneof,
  type ProtoFile,
  type Scalar,
  type TypeReference,
} from "../model.ts";
import { defaultJsonName } from "../names.ts";
import { parseEnum } from "./enum.ts";
import { parseOptionList, parseOptionStatement } from "./options.ts";
import { parseRanges, parseReserved } from "./ranges.ts";
import type { Tokens } from "./tokens.ts";

const MESSAGE_KEYWORDS = [
  "message",
  "enum",
  "oneof",
  "repeated",
  "optional",
  "required",
  "reserved",
  "extensions",
  "option",
];

/** Reads a message, enum or `extend` block if one starts here. They stand in files and messages alike. */
export function parseNested(tokens: Tokens, file: ProtoFile, parent: Message | undefined): boolean {
  const scope = parent ?? file;
  const visibility = parseVisibility(tokens, file);
  if (tokens.isWord("message")) {
    const { start } = tokens;
    tokens.next();
    const nameSpan = tokens.span();
    const message = parseBody(tokens, file, parent, tokens.name("the message's name"), nameSpan, start);
    message.visibility = visibility;
    scope.messages.push(message);
  } else if (tokens.isWord("enum")) {
    const declared = parseEnum(tokens, file, parent);
    declared.visibility = visibility;
    scope.enums.push(declared);
  } else if (tokens.isWord("extend")) parseExtend(tokens, file, parent);
  else return false;
  return true;
}

function parseVisibility(tokens: Tokens, file: ProtoFile): Message["visibility"] {
  const word = tokens.value;
  if ((word !== "export" && word !== "local") || !tokens.is("name")) return undefined;
  const { value } = tokens.peek();
  if (!isSince2024(file) || (value !== "message" && value !== "enum")) return undefined;
  tokens.next();
  return word;
}

function parseBody(
  tokens: Tokens,
  file: ProtoFile,
  parent: Message | undefined,
  name: string,
  nameSpan: Span,
  start: number,
): Message {
  let depth = 1;
  for (let outer = parent; outer; outer = outer.parent) depth++;
  if (depth > LIMITS.messageDepth)
    tokens.fail(`Messages can nest ${LIMITS.messageDepth} levels deep at most.`, nameSpan);
  const span = { start, end: start };
  const message: Message = {
    kind: "message",
    name,
    fullName: name,
    file,
    parent,
    span,
    nameSpan,
    comments: tokens.openBlock(),
    options: NO_OPTIONS,
    visibility: undefined,
    fields: [],
    oneofs: [],
    messages: [],
    enums: [],
    extensions: [],
    extendedBy: [],
    extensionRanges: [],
    reservedRanges: [],
    reservedNames: [],
  };
  tokens.block(file, `message ${name}`, () => {
    if (tokens.isWord("option")) parseOptionStatement(tokens, message);
    else if (tokens.isWord("oneof")) parseOneof(tokens, message);
    else if (tokens.isWord("reserved")) parseReserved(tokens, message, Infinity);
    else if (tokens.isWord("extensions")) parseExtensionRanges(tokens, message);
    else if (!tokens.take(";") && !parseNested(tokens, file, message))
      message.fields.push(parseField(tokens, file, message));
  });
  span.end = tokens.previousEnd;
  settleMax(message);
  return message;
}

/** What `max` means depends on an option, which may come after the range. */
function settleMax({ options, reservedRanges, extensionRanges }: Message): void {
  for (const range of [...reservedRanges, ...extensionRanges]) {
    if (range.to === Infinity)
      range.to = optionFlag(options, "message_set_wire_format") ? 2 ** 31 - 2 : MAX_FIELD_NUMBER;
  }
}

function parseExtensionRanges(tokens: Tokens, message: Message): void {
  tokens.next();
  const ranges = parseRanges(tokens, Infinity, false);
  const options = parseOptionList(tokens);
  for (const range of ranges) message.extensionRanges.push({ ...range, options });
  tokens.endStatement();
}

function parseOneof(tokens: Tokens, message: Message): void {
  const { file } = message;
  const span = tokens.span();
  tokens.next();
  const nameSpan = tokens.span();
  const name = tokens.name("the oneof's name");
  const oneof: Oneof = {
    name,
    file,
    span,
    nameSpan,
    comments: tokens.openBlock(),
    options: NO_OPTIONS,
    fields: [],
  };
  const errorsBefore = tokens.report.errors;
  tokens.block(file, `oneof ${name}`, () => {
    if (tokens.isWord("option")) return parseOptionStatement(tokens, oneof);
    const field = parseField(tokens, file, message);
    field.oneof = oneof;
    oneof.fields.push(field);
    message.fields.push(field);
  });
  if (oneof.fields.length === 0 && tokens.report.errors === errorsBefore) {
    tokens.report.error("empty-oneof", `Oneof ${name} needs at least one field.`, nameSpan);
  }
  span.end = tokens.previousEnd;
  message.oneofs.push(oneof);
}

function parseExtend(tokens: Tokens, file: ProtoFile, parent: Message | undefined): void {
  tokens.next();
  const extendee = tokens.typeReference("the name of the message to extend");
  tokens.openBlock();
  const count = tokens.block(file, `extend ${extendee.name}`, () => {
    const field = parseField(tokens, file, parent);
    field.extendee = extendee;
    (parent ?? file).extensions.push(field);
  });
  if (count === 0) tokens.report.error("syntax", "An extend block needs at least one field.", extendee.span);
}

function parseField(tokens: Tokens, file: ProtoFile, parent: Message | undefined): Field {
  const { start, value: first } = tokens;
  const label =
    tokens.is("name") && (first === "optional" || first === "repeated" || first === "required")
      ? first
      : undefined;
  if (label) tokens.next();
  let typeReference = tokens.typeReference("a field's type");
  let mapKey: Scalar | undefined;
  if (typeReference.name === "map" && tokens.take("<")) [mapKey, typeReference] = parseMapTypes(tokens);
  const group = typeReference.name === "group" && !mapKey;
  const nameSpan = tokens.span();
  const written = tokens.name("the field's name");
  if (!tokens.take("=")) {
    const keyword = label ? undefined : nearest(typeReference.name, MESSAGE_KEYWORDS);
    if (keyword)
      tokens.fail(
        `"${typeReference.name}" is not a keyword.${didYouMean(keyword)}`,
        typeReference.span,
        keyword,
      );
    tokens.expected(`"=" and a field number after ${written}`);
  }
  const numberStart = tokens.start;
  const number = tokens.integer("a field number", false);
  const numberSpan = tokens.spanFrom(numberStart);
  const options = parseOptionList(tokens);
  if (group) {
    if (!/^[A-Z]/.test(written))
      tokens.report.error("group", "A group's name must start with a capital letter.", nameSpan);
    (parent ?? file).messages.push(parseBody(tokens, file, parent, written, nameSpan, start));
    typeReference = { name: written, span: typeReference.span };
  }
  const name = group ? written.toLowerCase() : written;
  const comments = group ? NO_COMMENTS : tokens.endStatement();
  const jsonName = optionString(options, "json_name") ?? defaultJsonName(name);
  return {
    name,
    file,
    parent,
    span: tokens.spanFrom(start),
    nameSpan,
    comments,
    options,
    number,
    numberSpan,
    label,
    jsonName,
    typeReference,
    type: undefined,
    mapKey,
    group,
    oneof: undefined,
    extendee: undefined,
  };
}

function parseMapTypes(tokens: Tokens): [key: Scalar, value: TypeReference] {
  const key = tokens.typeReference("the map's key type");
  tokens.expect(",", "between the map's key and value types");
  const value = tokens.typeReference("the map's value type");
  if (tokens.is("<") || (value.name === "repeated" && tokens.is("name"))) {
    tokens.fail("A map's value cannot be a map or a list. Wrap it in a message.", value.span);
  }
  tokens.expect(">");
  if (isScalar(key.name) && !["float", "double", "bytes"].includes(key.name)) return [key.name, value];
  tokens.report.error(
    "map-key",
    `A map's key must be an integer, a bool or a string, not ${key.name}.`,
    key.span,
  );
  return ["string", value];
}
