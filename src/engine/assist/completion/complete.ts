import type { SourceFile, Span } from "../../diagnostic.ts";
import { builtinPaths, readBuiltin } from "../../proto/builtins.ts";
import { linkDraft, type ProtoSource } from "../../proto/compile.ts";
import { typesIn } from "../../proto/model.ts";
import { type Completions, keywords } from "./completion.ts";
import { type Cursor, cursorAt, spell } from "./cursor.ts";
import { nextFreeNumber } from "./numbers.ts";
import { typeCompletions } from "./types.ts";

/** They stand where a type could, so a list without them would offer a type for each as it is typed. */
const KEYWORDS = [
  "optional",
  "repeated",
  "required",
  "map",
  "oneof",
  "message",
  "enum",
  "reserved",
  "option",
];
/** The built-in files whose types are offered before they are imported. */
const OFFERED =
  /^google\/(type\/|rpc\/status|protobuf\/(any|duration|empty|field_mask|struct|timestamp|wrappers))/;
const HOLDS_FIELDS = /^((export|local) )?(message|oneof|extend) |\bgroup \w+ = /;
const BEFORE_TYPE = /^(optional|repeated|required|map <( \w+ ,)?|rpc .*\(( stream)?)$/;

/** What can be typed at an offset of a .proto: a type, a field's number, or a validation rule. */
export async function completionsAt(
  source: SourceFile,
  others: readonly ProtoSource[],
  offset: number,
): Promise<Completions | undefined> {
  const cursor = cursorAt(source.text, offset);
  if (!cursor) return undefined;
  const { statement, word } = cursor;
  const draft = { source, others, cursor };
  const head = spell(statement);
  if (head.includes("[") || statement[0]?.text === "option") return completeRule(draft);
  return head.endsWith(" =") ? completeNumber(draft, word) : completeType(draft);
}

interface Draft {
  source: SourceFile;
  others: readonly ProtoSource[];
  cursor: Cursor;
}

/** Links the files without the unfinished text from `from` to the cursor, so that the rest parses. Offsets stay. */
async function linkWithout(
  { source, others, cursor }: Draft,
  from: number,
  more: readonly SourceFile[] = [],
) {
  const { path, text } = source;
  const { end } = cursor.word;
  const cut = text.slice(0, from) + ";".padEnd(end - from).slice(0, end - from) + text.slice(end);
  const files = await linkDraft([{ path, text: cut }, ...others, ...more]);
  const file = files.find((candidate) => candidate.path === path);
  // A block that is not closed yet has no reliable end, so it is known by where its name starts.
  const starts = new Set(cursor.blocks.flat().map(({ start }) => start));
  const enclosing = file ? typesIn(file).filter(({ nameSpan }) => starts.has(nameSpan?.start ?? -1)) : [];
  return { files, file, enclosing };
}

const startOf = ({ statement, word }: Cursor) => statement[0]?.start ?? word.start;

async function completeType(draft: Draft): Promise<Completions | undefined> {
  const { cursor, source } = draft;
  const { start, end } = cursor.word;
  const qualifier = /[\w.]*$/.exec(source.text.slice(Math.max(start - 200, 0), start))?.[0] ?? "";
  const span = { start: start - qualifier.length, end };
  const head = spell(cursor.statement.filter((token) => token.start < span.start));
  const startsField = head === "" && HOLDS_FIELDS.test(spell(cursor.blocks.at(-1) ?? []));
  if (!startsField && !BEFORE_TYPE.test(head)) return undefined;
  const builtins = await Promise.all(
    builtinPaths()
      .filter((path) => OFFERED.test(path))
      .map(readBuiltin),
  );
  const { files, file, enclosing } = await linkWithout(
    draft,
    startOf(cursor),
    builtins.filter((one) => one !== undefined),
  );
  const items = file ? typeCompletions(file, files, enclosing) : [];
  if (head.startsWith("rpc"))
    return { span, items: [...items.filter(({ kind }) => kind === "message"), ...keywords(["stream"])] };
  return { span, items: [...items, ...keywords(startsField ? KEYWORDS : [])] };
}

async function completeNumber(draft: Draft, span: Span): Promise<Completions | undefined> {
  // An extension's number is not for this file to choose.
  if (draft.cursor.blocks.at(-1)?.[0]?.text === "extend") return undefined;
  const type = (await linkWithout(draft, startOf(draft.cursor))).enclosing.at(-1);
  const number = type && nextFreeNumber(type);
  if (number === undefined) return undefined;
  return { span, items: [{ kind: "number", text: `${number}`, detail: "the next free number" }] };
}

async function completeRule(draft: Draft): Promise<Completions | undefined> {
  const { cursor, source } = draft;
  const bracket =
    cursor.statement[0]?.text === "option" ? undefined : cursor.statement.find(({ text }) => text === "[");
  const { file, enclosing } = await linkWithout(draft, bracket?.start ?? startOf(cursor));
  const type = enclosing.at(-1);
  if (!file || type?.kind !== "message") return undefined;
  const field = type.fields.find(({ span }) => span?.start === startOf(cursor));
  if (bracket && !field) return undefined;
  const { ruleCompletions } = await import("./rules.ts");
  return ruleCompletions(source.text, cursor, file, bracket && field);
}
