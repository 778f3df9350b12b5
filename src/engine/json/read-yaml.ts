import {
  type Alias,
  Composer,
  type CST,
  isAlias,
  isMap,
  isScalar,
  Lexer,
  type ParsedNode,
  Parser,
  type Scalar,
  type YAMLMap,
} from "yaml";
import type { Span } from "../diagnostic.ts";
import { formatCount, LIMITS } from "../limits.ts";
import type { Findings } from "./findings.ts";
import { type JsonNode, type JsonObject, spanOf } from "./tree.ts";
import {
  HARD_SPACE_MESSAGE,
  hardSpaceBesideWord,
  hardSpaceIn,
  hardSpaceInKey,
  hardSpaceNear,
} from "./yaml-spaces.ts";
import { versionWarning } from "./yaml-versions.ts";

export function readYaml(text: string, findings: Findings): JsonNode[] {
  const reader = new YamlReader(text, findings);
  // The library's own check for duplicate keys takes quadratic time.
  const documents = [...new Composer({ uniqueKeys: false, merge: false }).compose(reader.tokens())];
  return documents.flatMap(({ contents, errors: [error] }) => {
    if (error) reader.refuse(error.message, reader.clamp(...error.pos));
    return contents && contents.range[0] < contents.range[1] ? [reader.convert(contents, 0)] : [];
  });
}

const isPlain = (node: ParsedNode): node is Scalar.Parsed => isScalar(node) && node.type === "PLAIN";

/** In quotes, or tagged as a string, `<<` is a key like any other. */
function isMergeKey(key: ParsedNode): boolean {
  return isPlain(key) && key.source === "<<" && !key.tag?.endsWith(":str");
}

class YamlReader {
  private readonly text: string;
  private readonly findings: Findings;
  private readonly hasHardSpaces: boolean;
  /** An anchor has no node while its own content is being read. */
  private readonly anchors = new Map<string, { node: JsonNode; size: number; height: number } | undefined>();
  /** The values so far, those of them that aliases added, and the deepest level reached. */
  private size = 0;
  private aliased = 0;
  private deepest = 0;

  constructor(text: string, findings: Findings) {
    this.text = text;
    this.findings = findings;
    this.hasHardSpaces = text.includes("\u00a0");
  }

  /** Composing recurses and holds every token, so depth and size are checked on the way in. */
  *tokens(): Generator<CST.Token> {
    const parser = new Parser();
    const here = () => this.clamp(parser.offset - 1, parser.offset);
    let count = 0;
    for (const lexeme of new Lexer().lex(this.text)) {
      for (const token of parser.next(lexeme)) yield token;
      if (parser.stack.length > LIMITS.documentDepth)
        this.findings.checkDepth(parser.stack.length - 3, here());
      if (++count > LIMITS.yamlTokens) {
        const message = `This YAML has more than ${formatCount(LIMITS.yamlTokens)} tokens, which is the limit. The same as JSON can be larger.`;
        this.findings.stop("too-large", message, here());
      }
    }
    yield* parser.end();
  }

  clamp(start = 0, end = start): Span {
    return { start: Math.min(start, this.text.length), end: Math.min(end, this.text.length) };
  }

  refuse(reason: string, span: Span): never {
    if (this.hasHardSpaces) this.refuseSpace(hardSpaceNear(this.text, span));
    return this.findings.stop(
      "syntax",
      `This is neither JSON nor valid YAML: ${reason.replace(/\.?$/, ".")}`,
      span,
    );
  }

  convert(source: ParsedNode, depth: number): JsonNode {
    const span = this.clamp(source.range[0], source.range[1]);
    if (isAlias(source)) return this.expand(source, depth, span);
    const { size, deepest } = this;
    this.size++;
    this.deepest = depth;
    if (source.anchor) this.anchors.set(source.anchor, undefined);
    const node = this.build(source, depth, span);
    if (source.anchor)
      this.anchors.set(source.anchor, { node, size: this.size - size, height: this.deepest - depth });
    this.deepest = Math.max(this.deepest, deepest);
    return node;
  }

  /** For anything but a key, which stays the string that it is written as. */
  private value(source: ParsedNode, depth: number): JsonNode {
    const node = this.convert(source, depth);
    const warning =
      node.kind === "scalar" && isPlain(source) && !source.tag && versionWarning(source.source, node.value);
    if (warning) this.findings.add("warning", "yaml-version", warning, spanOf(node));
    return node;
  }

  private expand({ source: name }: Alias, depth: number, span: Span): JsonNode {
    const { findings } = this;
    const target =
      this.anchors.get(name) ??
      findings.stop("syntax", `The alias *${name} has no finished anchor before it.`, span);
    this.size += target.size;
    this.aliased += target.size;
    if (this.aliased > LIMITS.aliasedValues) {
      const message = `These aliases expand to more than ${formatCount(LIMITS.aliasedValues)} values, which is the limit.`;
      findings.stop("too-large", message, span);
    }
    this.deepest = Math.max(this.deepest, depth + target.height);
    findings.checkDepth(this.deepest, span);
    return target.node;
  }

  private build(source: Exclude<ParsedNode, Alias.Parsed>, depth: number, span: Span): JsonNode {
    if (isScalar(source)) return this.scalar(source, span);
    this.findings.checkDepth(depth + 1, span);
    if (isMap(source)) return this.object(source, depth + 1, span);
    const items = source.items.map((item) => this.value(item, depth + 1));
    return { kind: "array", start: span.start, end: span.end, items };
  }

  private scalar({ value, source, type }: Scalar.Parsed, span: Span): JsonNode {
    if (this.hasHardSpaces && type === "PLAIN") this.checkSpaces(span);
    const { start, end } = span;
    if (typeof value === "number") return { kind: "scalar", start, end, value, text: source };
    return {
      kind: "scalar",
      start,
      end,
      value: typeof value === "boolean" || value === null ? value : source,
    };
  }

  private checkSpaces(span: Span): void {
    this.refuseSpace(hardSpaceIn(this.text, span));
    const doubtful = hardSpaceBesideWord(this.text, span);
    if (doubtful) this.findings.add("warning", "syntax", HARD_SPACE_MESSAGE, doubtful);
  }

  private refuseSpace(space: Span | undefined): void {
    if (space) this.findings.stop("syntax", HARD_SPACE_MESSAGE, space);
  }

  private object({ items }: YAMLMap.Parsed, depth: number, { start, end }: Span): JsonObject {
    const object: JsonObject = { kind: "object", start, end, members: new Map() };
    const merged: JsonNode[] = [];
    for (const pair of items) {
      const key = pair.key ? this.convert(pair.key, depth) : nullAt(end);
      const keySpan = { start: key.start, end: key.end };
      if (this.hasHardSpaces && isPlain(pair.key)) this.refuseSpace(hardSpaceInKey(this.text, keySpan));
      const value = pair.value ? this.value(pair.value, depth) : nullAt(key.end);
      if (key.kind !== "scalar") this.findings.stop("syntax", "JSON has only strings as keys.", keySpan);
      else if (isMergeKey(pair.key) && value.kind !== "scalar") merged.push(value);
      else this.findings.setMember(object, key.text ?? `${key.value}`, { keySpan, value });
    }
    for (const base of merged.flatMap((value) => (value.kind === "array" ? value.items : value)))
      inherit(object, base);
    return object;
  }
}

const nullAt = (offset: number): JsonNode => ({ kind: "scalar", start: offset, end: offset, value: null });

function inherit({ members }: JsonObject, base: JsonNode): void {
  for (const [key, member] of base.kind === "object" ? base.members : [])
    if (!members.has(key)) members.set(key, member);
}
