import { Composer, isAlias, isMap, isScalar, isSeq, Lexer, type ParsedNode, Parser } from "yaml";
import type { Span } from "../diagnostic.ts";
import type { Findings } from "./findings.ts";
import type { JsonNode, JsonObject } from "./tree.ts";

/** Aliases may add this many values to a text; more is a multiplication, not a shorthand. */
const MOST_ALIASED_VALUES = 1_000_000;

/** In quotes, or tagged as a string, `<<` is a key like any other. */
function isMergeKey(key: ParsedNode): boolean {
  return isScalar(key) && key.type === "PLAIN" && key.source === "<<" && !key.tag?.endsWith(":str");
}

export function readYaml(text: string, findings: Findings): JsonNode[] {
  const clamp = (start = 0, end = start) => ({
    start: Math.min(start, text.length),
    end: Math.min(end, text.length),
  });
  const anchors = new Map<string, { node: JsonNode; size: number; height: number } | undefined>();
  let [size, aliased, deepest] = [0, 0, 0];

  const convert = (source: ParsedNode | null, depth: number, near: Span): JsonNode => {
    if (!source) return { kind: "scalar", start: near.end, end: near.end, value: null };
    const span = clamp(source.range[0], source.range[1]);
    if (isAlias(source)) {
      const target =
        anchors.get(source.source) ??
        findings.stop("syntax", `The alias *${source.source} has no finished anchor before it.`, span);
      size += target.size;
      aliased += target.size;
      if (aliased > MOST_ALIASED_VALUES)
        findings.stop(
          "too-large",
          `These aliases expand to more than ${MOST_ALIASED_VALUES.toLocaleString("en")} values, which is the limit.`,
          span,
        );
      deepest = Math.max(deepest, depth + target.height);
      findings.checkDepth(deepest, span);
      return target.node;
    }
    const before = { size: size++, deepest };
    deepest = depth;
    if (source.anchor) anchors.set(source.anchor, undefined);
    const node = build(source, depth, span);
    if (source.anchor)
      anchors.set(source.anchor, { node, size: size - before.size, height: deepest - depth });
    deepest = Math.max(deepest, before.deepest);
    return node;
  };

  const build = (source: ParsedNode, depth: number, span: Span): JsonNode => {
    if (isScalar(source)) {
      const { value } = source;
      if (typeof value === "number") return { kind: "scalar", ...span, value, text: source.source };
      return {
        kind: "scalar",
        ...span,
        value: typeof value === "boolean" || value === null ? value : source.source,
      };
    }
    findings.checkDepth(depth + 1, span);
    if (isSeq<ParsedNode>(source))
      return { kind: "array", ...span, items: source.items.map((item) => convert(item, depth + 1, span)) };
    const object: JsonObject = { kind: "object", ...span, members: new Map() };
    const merged: JsonNode[] = [];
    for (const pair of isMap<ParsedNode, ParsedNode | null>(source) ? source.items : []) {
      const key = convert(pair.key, depth + 1, span);
      const keySpan = { start: key.start, end: key.end };
      const value = convert(pair.value, depth + 1, keySpan);
      if (key.kind !== "scalar") findings.stop("syntax", "JSON has only strings as keys.", keySpan);
      else if (isMergeKey(pair.key) && value.kind !== "scalar")
        merged.push(...(value.kind === "array" ? value.items : [value]));
      else findings.setMember(object, key.text ?? `${key.value}`, { keySpan, value });
    }
    for (const base of merged) {
      for (const [key, member] of base.kind === "object" ? base.members : [])
        if (!object.members.has(key)) object.members.set(key, member);
    }
    return object;
  };

  // Composing recurses, so the depth is checked on the way in.
  function* tokens() {
    const parser = new Parser();
    for (const lexeme of new Lexer().lex(text)) {
      yield* parser.next(lexeme);
      findings.checkDepth(parser.stack.length - 3, clamp(parser.offset - 1, parser.offset));
    }
    yield* parser.end();
  }

  // The library's own check for duplicate keys takes quadratic time.
  return [...new Composer({ uniqueKeys: false, merge: false }).compose(tokens())].flatMap(
    ({ contents, errors: [error] }) => {
      if (error)
        findings.stop(
          "syntax",
          `This is neither JSON nor valid YAML: ${error.message.replace(/\.?$/, ".")}`,
          clamp(...error.pos),
        );
      return contents && contents.range[0] < contents.range[1] ? [convert(contents, 0, clamp())] : [];
    },
  );
}
