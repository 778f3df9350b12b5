import {
  type AliasEvent,
  COLLECTION_STYLE,
  type DocumentEvent,
  EVENT_ID,
  type Event,
  getScalarValue,
  type MappingEvent,
  SCALAR_STYLE,
  type ScalarEvent,
  type SequenceEvent,
} from "js-yaml";
import type { Span } from "../diagnostic.ts";
import { formatCount, LIMITS } from "../limits.ts";
import type { Findings } from "./findings.ts";
import { type JsonNode, type JsonObject, spanOf } from "./tree.ts";
import { NESTED_KEY, NOT_YAML } from "./yaml-errors.ts";
import { eventsOf } from "./yaml-events.ts";
import { CORE_FORMS, OLD_FORMS, STANDARD_TAG, scalarValue } from "./yaml-scalars.ts";
import { HARD_SPACE_MESSAGE, hardSpaceBesideWord, hardSpaceIn, hardSpaceInKey } from "./yaml-spaces.ts";
import { afterClosingBracket, scalarSpan } from "./yaml-spans.ts";
import { versionWarning } from "./yaml-versions.ts";

export function readYaml(text: string, findings: Findings): JsonNode[] {
  return new YamlReader(text, findings).documents();
}

type ContentEvent = ScalarEvent | MappingEvent | SequenceEvent;
type NodeEvent = ContentEvent | AliasEvent;
/** What stands before a node: a key's `?`, a value's `:` or an item's `-`. */
type Indicator = "?" | ":" | "-";

const isPlain = (event: NodeEvent): event is ScalarEvent =>
  event.type === EVENT_ID.SCALAR && event.style === SCALAR_STYLE.PLAIN;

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
  private readonly events: readonly Event[];
  private index = 0;
  /** Where the last thing that was read ends. */
  private offset = 0;
  private forms = CORE_FORMS;
  private tagPrefixes = new Map<string, string>();

  constructor(text: string, findings: Findings) {
    this.text = text;
    this.findings = findings;
    this.hasHardSpaces = text.includes("\u00a0");
    this.events = eventsOf(text, findings);
  }

  documents(): JsonNode[] {
    const nodes: JsonNode[] = [];
    while (this.index < this.events.length) {
      const start = this.events[this.index++];
      if (start?.type === EVENT_ID.DOCUMENT) this.applyDirectives(start);
      for (let event = this.next(); event; event = this.next()) {
        const node = this.convert(event, 0, ":");
        if (node.start < node.end) nodes.push(node);
      }
    }
    return nodes;
  }

  /** Nothing, at the end of a collection or a document. */
  private next(): NodeEvent | undefined {
    const event = this.events[this.index++];
    return event?.type === EVENT_ID.POP || event?.type === EVENT_ID.DOCUMENT ? undefined : event;
  }

  /** A version also holds for the documents that follow. */
  private applyDirectives({ directives }: DocumentEvent): void {
    this.tagPrefixes = new Map([["!!", STANDARD_TAG]]);
    for (const directive of directives) {
      if (directive.kind === "tag") this.tagPrefixes.set(directive.handle, directive.prefix);
      else this.forms = directive.version === "1.1" ? OLD_FORMS : CORE_FORMS;
    }
  }

  private tagOf({ tagStart, tagEnd }: ContentEvent): string | undefined {
    if (tagStart < 0) return undefined;
    const written = this.text.slice(tagStart, tagEnd);
    if (written.startsWith("!<")) return written.slice(2, -1);
    return written.replace(/^!(?:.*!)?/, (handle) => this.tagPrefixes.get(handle) ?? handle);
  }

  private convert(event: NodeEvent, depth: number, indicator: Indicator): JsonNode {
    if (event.type === EVENT_ID.ALIAS) return this.expand(event, depth);
    const { size, deepest } = this;
    this.size++;
    this.deepest = depth;
    this.offset = Math.max(this.offset, event.anchorEnd, event.tagEnd);
    const anchor = event.anchorStart < 0 ? undefined : this.text.slice(event.anchorStart, event.anchorEnd);
    if (anchor) this.anchors.set(anchor, undefined);
    const node =
      event.type === EVENT_ID.SCALAR ? this.scalar(event, indicator) : this.collection(event, depth + 1);
    if (anchor) this.anchors.set(anchor, { node, size: this.size - size, height: this.deepest - depth });
    this.deepest = Math.max(this.deepest, deepest);
    return node;
  }

  /** For anything but a key, which stays the string that it is written as. */
  private value(event: NodeEvent, depth: number, indicator: Indicator): JsonNode {
    const node = this.convert(event, depth, indicator);
    const warning =
      node.kind === "scalar" &&
      isPlain(event) &&
      event.tagStart < 0 &&
      versionWarning(getScalarValue(this.text, event), node.value);
    if (warning) this.findings.add("warning", "yaml-version", warning, spanOf(node));
    return node;
  }

  private expand({ anchorStart, anchorEnd }: AliasEvent, depth: number): JsonNode {
    const name = this.text.slice(anchorStart, anchorEnd);
    const span = { start: anchorStart - 1, end: anchorEnd };
    this.offset = anchorEnd;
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

  private scalar(event: ScalarEvent, indicator: Indicator): JsonNode {
    const span = scalarSpan(this.text, event, this.offset, indicator);
    const { start, end } = span;
    this.offset = end;
    const plain = event.style === SCALAR_STYLE.PLAIN;
    if (this.hasHardSpaces && plain) this.checkSpaces(span);
    const text = getScalarValue(this.text, event);
    const tag = this.tagOf(event);
    const value = plain || tag ? scalarValue(text, tag, this.forms) : text;
    return typeof value === "number"
      ? { kind: "scalar", start, end, value, text }
      : { kind: "scalar", start, end, value };
  }

  private checkSpaces(span: Span): void {
    this.refuseSpace(hardSpaceIn(this.text, span));
    const doubtful = hardSpaceBesideWord(this.text, span);
    if (doubtful) this.findings.add("warning", "syntax", HARD_SPACE_MESSAGE, doubtful);
  }

  private refuseSpace(space: Span | undefined): void {
    if (space) this.findings.stop("syntax", HARD_SPACE_MESSAGE, space);
  }

  private collection(event: MappingEvent | SequenceEvent, depth: number): JsonNode {
    const { start } = event;
    const isList = event.type === EVENT_ID.SEQUENCE;
    this.findings.checkDepth(depth, { start, end: start + 1 });
    // A pair in a flow list, as in `[a: 1]`, is a mapping without braces.
    const hasBrackets = event.style === COLLECTION_STYLE.FLOW && (isList || this.text[start] === "{");
    this.offset = hasBrackets ? start + 1 : start;
    const node = isList ? this.array(start, depth) : this.object(start, depth);
    if (hasBrackets) this.offset = afterClosingBracket(this.text, this.offset);
    node.end = this.offset;
    return node;
  }

  private array(start: number, depth: number): JsonNode {
    const items: JsonNode[] = [];
    for (let event = this.next(); event; event = this.next()) items.push(this.value(event, depth, "-"));
    return { kind: "array", start, end: start, items };
  }

  private object(start: number, depth: number): JsonObject {
    const object: JsonObject = { kind: "object", start, end: start, members: new Map() };
    const merged: JsonNode[] = [];
    for (let event = this.next(); event; event = this.next()) {
      const key = this.convert(event, depth, "?");
      const keySpan = { start: key.start, end: key.end };
      if (this.hasHardSpaces && isPlain(event)) this.refuseSpace(hardSpaceInKey(this.text, keySpan));
      const valueEvent = this.next();
      if (valueEvent?.type === EVENT_ID.MAPPING) this.checkOwnLine(valueEvent, keySpan);
      const value = valueEvent ? this.value(valueEvent, depth, ":") : nullAt(key.end);
      if (key.kind !== "scalar") this.findings.stop("syntax", "JSON has only strings as keys.", keySpan);
      else if (key.value === "<<" && this.mayMerge(event) && value.kind !== "scalar") merged.push(value);
      else this.findings.setMember(object, key.text ?? `${key.value}`, { keySpan, value });
    }
    for (const base of merged.flatMap((value) => (value.kind === "array" ? value.items : value)))
      inherit(object, base);
    return object;
  }

  /** js-yaml lets `a: b: c` pass if `b` has an anchor or a tag. */
  private checkOwnLine({ start, style }: MappingEvent, key: Span): void {
    if (
      style === COLLECTION_STYLE.BLOCK &&
      key.start < key.end &&
      /^[ \t]*:[ \t]+$/.test(this.text.slice(key.end, start))
    )
      this.findings.stop("syntax", NOT_YAML + NESTED_KEY, { start, end: start + 1 });
  }

  /** In quotes, or tagged as a string, `<<` is a key like any other. */
  private mayMerge(key: NodeEvent): boolean {
    return isPlain(key) && !this.tagOf(key)?.endsWith(":str");
  }
}

const nullAt = (offset: number): JsonNode => ({ kind: "scalar", start: offset, end: offset, value: null });

function inherit({ members }: JsonObject, base: JsonNode): void {
  for (const [key, member] of base.kind === "object" ? base.members : [])
    if (!members.has(key)) members.set(key, member);
}
