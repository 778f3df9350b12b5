import { converter, currentRequest, JOB_LIMIT } from "../state/engine.ts";
import { monaco } from "./monaco.ts";

const { CompletionItemKind: Kind } = monaco.languages;
const KINDS = { scalar: Kind.Keyword, message: Kind.Struct, enum: Kind.Enum };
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
const AT_STATEMENT = /(?:^|[{;])\s*$/;
const AT_TYPE =
  /(?:\b(?:optional|repeated|required|stream)\s|\bmap\s*<(?:\s*\w+\s*,)?|\b(?:rpc\s+\w+|returns)\s*\()\s*$/;

/** Whether the innermost open block before this text holds fields, unlike an enum, a service or an option's value. */
function isAmongFields(before: string): boolean {
  const code = before.slice(-20_000).replace(/\/\/.*|"(?:[^"\\\n]|\\.)*"/g, "");
  for (let at = code.length - 1, depth = 0; at >= 0; at--) {
    depth += Number(code[at] === "}" || code[at] === "]") - Number(code[at] === "{" || code[at] === "[");
    if (depth < 0)
      return /\b(?:message|oneof|extend)\s+[\w.]+\s*\{$/.test(code.slice(Math.max(at - 200, 0), at + 1));
  }
  return false;
}

monaco.languages.registerCompletionItemProvider("proto", {
  async provideCompletionItems(model, position) {
    const line = model.getLineContent(position.lineNumber).slice(0, position.column - 1);
    const head = line.replace(/[\w.]*$/, "");
    const offset = model.getOffsetAt(position);
    const isStatement = AT_STATEMENT.test(head) && isAmongFields(model.getValue().slice(0, offset));
    if (!isStatement && !AT_TYPE.test(head)) return { suggestions: [] };
    const { value = [] } = await converter.run("typeNames", { request: currentRequest(), offset }, JOB_LIMIT);
    const range = monaco.Range.fromPositions(position.with(undefined, head.length + 1), position);
    const keywords = (isStatement ? KEYWORDS : []).map((name) => ({
      name,
      kind: "scalar" as const,
      path: undefined,
    }));
    return {
      suggestions: [...value, ...keywords].map(({ name, kind, path }) => ({
        label: { label: name, description: path?.replace(/^.*\//, "") },
        kind: KINDS[kind],
        insertText: name,
        range,
      })),
    };
  },
});
