import type { DescMessage } from "@bufbuild/protobuf";
import {
  FieldRulesSchema,
  MessageRulesSchema,
  OneofRulesSchema,
} from "@bufbuild/protovalidate/gen/buf/validate/validate_pb.js";
import { isList } from "../../proto/features.ts";
import type { Field, ProtoFile } from "../../proto/model.ts";
import { ruleGroupName } from "../../rules/in-force.ts";
import { type Completion, type Completions, importEdit, keywords } from "./completion.ts";
import { type Cursor, spell } from "./cursor.ts";

const IMPORT = "buf/validate/validate.proto";
const RULES = { field: FieldRulesSchema, oneof: OneofRulesSchema, message: MessageRulesSchema };
/** A list without them would offer a rule for each as it is typed. */
const STANDARD_OPTIONS = ["deprecated", "json_name", "default", "packed"];

/** The names of protovalidate's rules, from its own descriptor. Without a field, those of the message or oneof. */
export function ruleCompletions(
  text: string,
  cursor: Cursor,
  file: ProtoFile,
  field: Field | undefined,
): Completions | undefined {
  const level = field ? "field" : cursor.blocks.at(-1)?.[0]?.text === "oneof" ? "oneof" : "message";
  const option = `(buf.validate.${level})`;
  const addsImport = file.imports.some(({ path }) => path.endsWith(IMPORT))
    ? undefined
    : importEdit(file, IMPORT);
  const offer = (names: readonly string[]) =>
    names.map((name): Completion => ({ kind: "rule", text: name, addsImport }));
  const head = spell(cursor.statement);
  const [, ...values] = head.split(`( buf . validate . ${level} )`);
  const path = pathAt(values.at(-1)?.split(" ").filter(Boolean) ?? []);
  if (path) return { span: cursor.word, items: offer(namesAt(RULES[level], path, field)) };

  const [, opening] = /(?:^option|= \w+ \[|,)((?: \((?: \w+ \.)*)?)$/.exec(head) ?? [];
  if (opening === undefined || head.split("{").length > head.split("}").length) return undefined;
  // The editor closes a parenthesis as it is typed, and the name brings its own pair.
  const { word } = cursor;
  const span = opening
    ? { start: text.lastIndexOf("(", word.start), end: word.end + Number(text[word.end] === ")") }
    : word;
  const group = field ? groupAt([], field) : "";
  const names = namesAt(RULES[level], [], field).flatMap((name) =>
    name === group ? namesAt(RULES[level], [name], field).map((rule) => `${name}.${rule}`) : name,
  );
  return { span, items: [...offer(names.map((name) => `${option}.${name}`)), ...keywords(STANDARD_OPTIONS)] };
}

/** The path to the message of rules in which a name is due after these tokens, as in `.string.` or `= { string: {`. */
function pathAt(tokens: readonly string[]): string[] | undefined {
  const outer: string[][] = [];
  let names: string[] = [];
  let previous = "";
  for (const token of tokens) {
    if (token === "{") outer.push(names);
    else if (token === "}") outer.pop();
    else if (/^\w/.test(token) && !/^[:=]$/.test(previous))
      names = previous === "." ? [...names, token] : [token];
    if (token === "{" || token === "}") names = [];
    previous = token;
  }
  if (previous === ".") return [...outer.flat(), ...names];
  return outer.length > 0 && previous !== ":" ? outer.flat() : undefined;
}

/** Of the groups of rules for each type, only the one that fits the field is offered. */
function namesAt(root: DescMessage, path: readonly string[], field: Field | undefined): string[] {
  const rules = path.reduce<DescMessage | undefined>(
    (message, name) => message?.fields.find((candidate) => candidate.name === name)?.message,
    root,
  );
  const group = field && groupAt(path, field);
  return (rules?.fields ?? [])
    .filter(({ name, oneof, deprecated }) => !deprecated && (oneof?.name !== "type" || name === group))
    .map(({ name }) => name);
}

function groupAt(path: readonly string[], field: Field): string {
  if (path.length > 0) return ruleGroupName(path.at(-1) === "keys" ? field.mapKey : field.type);
  if (field.mapKey) return "map";
  return isList(field) ? "repeated" : ruleGroupName(field.type);
}
