import type { Diagnostic, Fix, Place } from "../diagnostic.ts";
import { child, type JsonNode, primitive, stringAt } from "../json/tree.ts";
import type { Summaries } from "../json-schema/summaries.ts";
import type { Summary } from "../json-schema/summary.ts";
import type { ToProtoOptions } from "../options.ts";
import { pascalCase, stemOf } from "./names.ts";
import type { PlannedType, ValueType } from "./plan.ts";
import type { Previous } from "./previous.ts";
import { Scope } from "./scope.ts";

/** Inline types nested deeper than this move to the top, long before protoc's own limit. */
const DEEPEST_NESTING = 8;

const KEEP_JSON: Fix = { kind: "options", title: "Turn on keep_json", options: { keep_json: true } };

/** Where a type is needed: what to call it, where to put it, and what to point at in notes. */
export interface Need {
  name: string;
  scope: Scope;
  place?: Place;
  /** The name that the previous .proto had for it here. */
  formerName?: string;
}

/** What the steps of one conversion share. */
export class Planning {
  readonly top = new Scope();
  readonly diagnostics: Diagnostic[] = [];
  /** The type made for each facet or union. */
  readonly types = new Map<object, PlannedType>();
  /** The schema that an object's message stands for, where one schema says all of it. */
  readonly schemas = new Map<ValueType, JsonNode>();
  /** Messages get their fields later, so that recursion needs no stack. */
  readonly pending: (() => void)[] = [];
  /** Names settled in advance, for named schemas. */
  readonly names = new Map<JsonNode, string>();
  readonly summaries: Summaries;
  readonly options: ToProtoOptions;
  readonly previous: Previous;

  constructor(summaries: Summaries, options: ToProtoOptions, previous: Previous) {
    this.summaries = summaries;
    this.options = options;
    this.previous = previous;
  }

  note(code: string, message: string, place: Place | undefined, fix?: Fix): void {
    this.diagnostics.push({ severity: "note", code, message, ...place, fix });
  }

  warn(code: string, message: string, place: Place | undefined): void {
    this.diagnostics.push({ severity: "warning", code, message, ...place });
  }

  /** Notes a change of the JSON form that `keep_json` would avoid. */
  changed(message: string, place: Place | undefined): void {
    this.note("json-changes", message, place, this.options.keep_json ? undefined : KEEP_JSON);
  }

  /** The scope and name that a new type would like: a named schema's goes to the top. */
  position(owner: JsonNode | undefined, need: Need): { scope: Scope; name: string } {
    if (owner) return { scope: this.top, name: this.names.get(owner) ?? this.nameOf(owner) };
    return {
      scope: need.scope.path.length < DEEPEST_NESTING ? need.scope : this.top,
      name: need.formerName ?? need.name,
    };
  }

  /** Takes a type's name, passing over those that the previous .proto used for something else. */
  claim(
    owner: JsonNode | undefined,
    need: Need,
    isAcceptable: (name: string) => boolean = () => true,
  ): { scope: Scope; name: string } {
    const { scope, name } = this.position(owner, need);
    if (owner && this.names.delete(owner)) return { scope, name };
    const isFormer = (candidate: string) =>
      !owner &&
      scope.path.length > 0 &&
      candidate !== need.formerName &&
      this.previous.has([...scope.path, candidate]);
    return {
      scope,
      name: scope.claim(name, "", (candidate) => !isFormer(candidate) && isAcceptable(candidate)),
    };
  }

  nameOf(node: JsonNode): string {
    const site = this.summaries.index.siteOf(node);
    if (!site?.parent)
      return pascalCase(
        stringAt(node, "title") ?? stemOf(site?.owner.path ?? "").replace(/\.schema$/i, ""),
        "Root",
      );
    // `items` or `0` says nothing without the key above it.
    let named = site;
    while (
      named.parent?.parent &&
      !/^(definitions|\$defs|schemas|properties)$/.test(named.parent.key) &&
      /^(\d+|items|schema|additionalProperties|(all|any|one)Of)$/.test(named.key)
    )
      named = named.parent;
    // Twinschema's own definitions carry their package, and their bare name as a title.
    const title = stringAt(node, "title");
    if (title && named.key.endsWith(`.${title}`)) return pascalCase(title, "Type");
    return pascalCase(named.key.replace(/^(?:[a-z]\w*\.)+(?=[A-Z])/, ""), "Type");
  }

  /** Gives a type the comment and place of the schema that it stands for. */
  describe(type: PlannedType, owner: JsonNode | undefined, need: Need): void {
    type.origin = owner ? this.originOf(owner) : need.place;
    if (!owner) return;
    type.comment = descriptionOf([owner], type.name);
    type.deprecated = primitive(child(owner, "deprecated")) === true;
  }

  /** A schema's whole text, with the key that it stands under. */
  originOf(node: JsonNode): Place {
    const { file, span } = this.summaries.index.placeOf(node);
    return { file, span: { start: Math.min(span?.start ?? node.start, node.start), end: node.end } };
  }
}

/** The first description among the schemas, or else a title that says more than the name does. */
export function descriptionOf(nodes: Summary["nodes"] | readonly JsonNode[], name: string): string[] {
  const first = (keyword: string) =>
    nodes.map((node) => stringAt(node, keyword)).find((text) => text?.trim());
  const title = first("title");
  const bare = (text: string) => text.replace(/[\s_.-]/g, "").toLowerCase();
  const text =
    first("description") ??
    first("markdownDescription") ??
    (title && bare(title) !== bare(name) ? title : undefined);
  return text ? [text] : [];
}
