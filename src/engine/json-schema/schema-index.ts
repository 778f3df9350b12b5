import type { Diagnostic, Place, Span } from "../diagnostic.ts";
import { child, escapePointerKey, headOf, type JsonNode, spanOf, stringAt } from "../json/tree.ts";
import { decodeKey, encodeKey, fileName, fragmentKeys, splitReference } from "./addresses.ts";
import type { EmbeddedSchema } from "./containers/container.ts";
import { isApiNameMap } from "./containers/openapi.ts";
import { ignoresRefSiblings, isForeign, type SchemaDocument } from "./documents.ts";
import { hasStructure, isSchemaLike } from "./infer.ts";
import { isMapReference } from "./map-references.ts";
import { type Resource, Resources } from "./resources.ts";

/** Where a node stands. */
export interface Site {
  node: JsonNode;
  owner: SchemaDocument;
  parent?: Site;
  key: string;
  keySpan?: Span;
  resource: Resource;
}

interface Referrer {
  node: JsonNode;
  keyword: string;
}

export const REF_KEYWORDS = ["$ref", "$dynamicRef", "$recursiveRef"];
/** Their keys are names, so a property called `enum` or `$id` is no keyword. */
const NAME_MAPS = new Set([
  "properties",
  "patternProperties",
  "definitions",
  "$defs",
  "dependencies",
  "dependentSchemas",
  "schemas",
]);
const DEFINITION_MAPS = new Set(["definitions", "$defs", "schemas"]);
const DATA_KEYWORDS = new Set(["enum", "const", "default", "examples", "example", "x-proto"]);

/** Knows where every schema of the open files is, and what each `$ref` means. Nothing is ever downloaded. */
export class SchemaIndex {
  /** The target of each schema that has a reference which resolves. */
  readonly targets = new Map<JsonNode, JsonNode>();
  /** Each schema whose reference does not resolve, with the warning for it. */
  readonly unreachable = new Map<JsonNode, Diagnostic>();
  /** A note for each reference that found its file by name alone. */
  readonly guesses: Diagnostic[] = [];
  /** Definitions and the targets of references: the schemas that have a name of their own. */
  readonly named = new Set<JsonNode>();
  readonly definitions: JsonNode[] = [];
  /** For the definitions whose key does not name them, such as `payload`. */
  readonly givenNames = new Map<JsonNode, string>();
  /** Those of `givenNames` that are named by a key in another file. */
  readonly aliased = new Set<JsonNode>();
  /** The maps of names that have a `$ref` in place of their members. */
  readonly mapReferences: Site[] = [];
  /** The objects that are schemas, as opposed to maps of names or data. */
  readonly schemas = new Set<JsonNode>();
  readonly documents: readonly SchemaDocument[];
  /** The documents that were asked for. References led to the others. */
  readonly inputs: readonly SchemaDocument[];
  /** Whether one of the inputs is an OpenAPI document. The files that an API is split into do not say so themselves. */
  readonly isOfApi: boolean;
  readonly resources = new Resources();
  private readonly sites = new Map<JsonNode, Site>();
  /** Schemas that stand inside something else, and may mean themselves by `#`. */
  private readonly innerRoots = new Set<JsonNode>();
  /** What a reference to one of AsyncAPI's multi-format objects means: nothing, if that is Avro or the like. */
  private readonly unwrapped = new Map<JsonNode, JsonNode | undefined>();
  private readonly referrers: Referrer[] = [];
  private readonly byDocument = new Map<SchemaDocument, JsonNode[]>();
  /** The documents that have each definition. */
  private readonly definedBy = new Map<JsonNode, Set<SchemaDocument>>();
  private readonly borrowedDefinitions: [JsonNode, SchemaDocument][] = [];
  private readonly inputDefinitions = new Set<JsonNode>();
  private readonly inputSet: ReadonlySet<SchemaDocument>;
  private readonly hasLinks: boolean;

  constructor(documents: readonly SchemaDocument[], inputCount = 1) {
    this.documents = documents;
    this.inputs = documents.slice(0, inputCount);
    this.isOfApi = this.inputs.some(({ isOpenApi }) => isOpenApi);
    this.inputSet = new Set(this.inputs);
    this.hasLinks = this.inputs.some(({ links }) => links?.length);
    for (const owner of documents) this.addDocument(owner);
    for (const [node, owner] of this.borrowedDefinitions) this.include(node, owner);
    const unbound = this.bindPending();
    this.resources.guess();
    for (const referrer of unbound) this.referrers.push(referrer);
    for (const referrer of this.bindPending())
      this.unreachable.set(referrer.node, this.unreachableWarning(referrer));
  }

  siteOf(node: JsonNode): Site | undefined {
    return this.sites.get(node);
  }

  /** The schemas that a document names, also those that stand in other files. No two inputs have the same one. */
  definitionsOf(document: SchemaDocument): readonly JsonNode[] {
    return this.byDocument.get(document) ?? [];
  }

  /** Makes a schema of another file one of a document's definitions. Returns false if it or an input has it already. */
  include(node: JsonNode, document: SchemaDocument): boolean {
    if (this.definedBy.get(node)?.has(document) || this.inputDefinitions.has(node)) return false;
    this.define(node, document);
    return true;
  }

  /** A node and all that its reference leads through, up to the end or once around a circle. */
  chainFrom(start: JsonNode, isLink: (node: JsonNode) => boolean = () => true): JsonNode[] {
    const chain = new Set([start]);
    for (const node of chain) {
      const target = isLink(node) && this.targets.get(node);
      if (target) chain.add(target);
    }
    return [...chain];
  }

  /** The place of one of a schema's keywords, or else of the name that the schema stands under. */
  placeOf(node: JsonNode, keyword?: string): Place {
    const site = this.sites.get(node);
    const keywordSpan =
      keyword !== undefined && node.kind === "object" ? node.members.get(keyword)?.keySpan : undefined;
    return { file: site?.owner.path ?? "", span: keywordSpan ?? site?.keySpan ?? headOf(node) };
  }

  /** As a URI fragment without its `#`. */
  pointerOf(node: JsonNode): string {
    let pointer = "";
    for (let site = this.sites.get(node); site?.parent; site = site.parent)
      pointer = `/${encodeKey(escapePointerKey(site.key))}${pointer}`;
    return pointer;
  }

  /** Takes in a schema that was put together from parts of a document, as if it stood where `at` does. */
  adopt(node: JsonNode, at: JsonNode): void {
    const site = this.sites.get(at);
    if (site) this.walk({ ...site, node, parent: site, key: "" }, false);
  }

  /** Follows a JSON pointer, with or without its `#`. */
  follow(from: JsonNode, pointer: string): JsonNode | undefined {
    return this.reach(this.sites.get(from), fragmentKeys(pointer));
  }

  /** Where the reference under one of `REF_KEYWORDS` leads, leaving the dynamic scope aside. */
  resolve(node: JsonNode, keyword: string): JsonNode | undefined {
    const site = this.sites.get(node);
    if (!site) return undefined;
    const { address, fragment } = splitReference(stringAt(node, keyword) ?? "");
    // Schemas often give an inner one an $id and go on pointing from the top of the file.
    const resources = address
      ? [this.resources.find(address, site.resource)]
      : [site.resource, this.sites.get(site.owner.root)?.resource];
    const isPointer = fragment === "" || /^(\/|%2F)/i.test(fragment);
    const inner = address || !isPointer ? undefined : this.innerRootOf(site);
    // The whole of such a document is no schema, so `#` cannot mean that.
    if (inner && fragment === "" && site.resource.root === site.owner.root) return inner;
    for (const resource of resources) {
      const found =
        resource && (isPointer ? this.follow(resource.root, fragment) : resource.anchors.get(fragment));
      if (found) return found;
    }
    return inner && this.follow(inner, fragment);
  }

  private innerRootOf(from: Site): JsonNode | undefined {
    if (this.innerRoots.size === 0) return undefined;
    let site: Site | undefined = from;
    while (site && !this.innerRoots.has(site.node)) site = site.parent;
    return site?.node;
  }

  private addDocument(owner: SchemaDocument): void {
    const { root, embedded, start, links = [], nameMaps } = owner;
    const top: Site = { node: root, owner, key: "", resource: this.resources.addFile(owner) };
    if (embedded) {
      this.sites.set(root, top);
      for (const schema of embedded) this.addEmbedded(top, schema);
      for (const keys of links) this.reach(top, keys);
    } else {
      this.walk(top, false);
      // In a file that is one parameter or answer of an API, `schema` is a keyword and no name.
      const isName = (key: string) => key !== "schema" || !this.isOfApi;
      for (const [key, { value }] of root.kind === "object" ? root.members : [])
        if (owner.holdsSchemas && !nameMaps?.has(root) && isName(key) && hasStructure(value))
          this.define(value, owner);
    }
    for (const pointer of nameMaps?.values() ?? []) this.follow(root, pointer);
    // The walk may have passed it over as data.
    const pointedAt = start?.length ? this.reach(top, start) : undefined;
    if (pointedAt && !owner.isOpenApi && isForeign(owner)) this.innerRoots.add(pointedAt);
  }

  private addEmbedded(top: Site, { keys, wrapper, name }: EmbeddedSchema): void {
    const site = keys && this.descend(top, keys);
    if (wrapper) this.unwrapped.set(wrapper, site?.node);
    // A YAML alias puts one schema in several places.
    if (site?.node.kind !== "object" || this.innerRoots.has(site.node)) return;
    this.innerRoots.add(site.node);
    this.define(site.node, site.owner);
    if (name !== undefined) this.givenNames.set(site.node, name);
    this.walk(site, false);
  }

  /** The schema that these keys lead to, walked if it had not been. */
  private reach(from: Site | undefined, keys: readonly string[]): JsonNode | undefined {
    const site = from && this.descend(from, keys);
    if (!site) return undefined;
    if (this.unwrapped.has(site.node)) return this.unwrapped.get(site.node);
    this.walk(site, false);
    return isSchemaLike(site.node) ? site.node : undefined;
  }

  private descend(from: Site, keys: readonly string[]): Site | undefined {
    let site = from;
    for (const key of keys) {
      const node = child(site.node, key);
      if (!node) return undefined;
      const keySpan = site.node.kind === "object" ? site.node.members.get(key)?.keySpan : undefined;
      site = this.sites.get(node) ?? { ...site, node, parent: site, key, keySpan };
    }
    return site;
  }

  /** Returns the referrers that lead nowhere. Resolving may walk a part that was skipped, and so add more. */
  private bindPending(): Referrer[] {
    const unbound: Referrer[] = [];
    for (const referrer of this.referrers) {
      const target = this.resolve(referrer.node, referrer.keyword);
      if (!target) unbound.push(referrer);
      else {
        this.targets.set(referrer.node, target);
        this.named.add(target);
        this.noteGuess(referrer);
      }
    }
    this.referrers.length = 0;
    return unbound;
  }

  private walk(site: Site, isUnderMapKeyword: boolean): void {
    const { node, owner } = site;
    const isNameMap = isUnderMapKeyword || owner.nameMaps?.has(node) === true;
    if (this.sites.has(node) || (node.kind === "scalar" && typeof node.value !== "boolean")) return;
    this.sites.set(node, site);
    const enter = (value: JsonNode, key: string, keySpan: Span | undefined, holdsNames: boolean) =>
      this.walk({ node: value, owner, parent: site, key, keySpan, resource: site.resource }, holdsNames);
    if (node.kind === "array")
      for (const [index, item] of node.items.entries()) enter(item, `${index}`, undefined, false);
    if (node.kind !== "object") return;
    if (!isNameMap) this.register(node, site);
    else if (isMapReference(site.key, node) || (owner.nameMaps?.has(node) && stringAt(node, "$ref")))
      this.registerMap(site);
    const holdsDefinitions = isNameMap && DEFINITION_MAPS.has(site.key);
    for (const [key, member] of node.members) {
      const { keySpan, value } = member;
      const isDefinition = holdsDefinitions && value.kind === "object";
      if (owner.borrowed?.has(member)) {
        if (isDefinition) this.borrowedDefinitions.push([value, owner]);
        continue;
      }
      if (isDefinition) this.define(value, owner);
      if (isNameMap || !DATA_KEYWORDS.has(key))
        enter(value, key, keySpan, !isNameMap && this.holdsNames(key, value));
    }
  }

  private holdsNames(key: string, value: JsonNode): boolean {
    return (
      NAME_MAPS.has(key) ||
      (this.hasLinks && key === "messages") ||
      (this.isOfApi && isApiNameMap(key, value))
    );
  }

  private define(node: JsonNode, document: SchemaDocument): void {
    this.named.add(node);
    if (!this.definedBy.has(node)) this.definitions.push(node);
    if (!this.definedBy.get(node)?.add(document)) this.definedBy.set(node, new Set([document]));
    if (!this.byDocument.get(document)?.push(node)) this.byDocument.set(document, [node]);
    if (this.inputSet.has(document)) this.inputDefinitions.add(node);
  }

  private registerMap(site: Site): void {
    this.referrers.push({ node: site.node, keyword: "$ref" });
    if (isMapReference(site.key, site.node)) this.mapReferences.push(site);
  }

  private register(node: JsonNode, site: Site): void {
    this.schemas.add(node);
    const { draft, isOpenApi } = site.owner;
    const keyword = REF_KEYWORDS.find((name) => stringAt(node, name) !== undefined);
    if (keyword) this.referrers.push({ node, keyword });
    const mayUseOldId = (draft === "04" || draft === undefined) && !isOpenApi;
    const id = stringAt(node, "$id") ?? (mayUseOldId ? stringAt(node, "id") : undefined) ?? "";
    const { address, fragment } = splitReference(id);
    if (address) {
      const resource = this.resources.addId(address, node, site.resource);
      if (!(keyword && ignoresRefSiblings(draft))) site.resource = resource;
    }
    const { anchors, dynamicAnchors } = site.resource;
    const dynamic = stringAt(node, "$dynamicAnchor");
    for (const name of [fragment, stringAt(node, "$anchor"), dynamic])
      if (name && !anchors.has(name)) anchors.set(name, node);
    if (dynamic) dynamicAnchors.set(dynamic, node);
  }

  private referenceAt({ node, keyword }: Referrer) {
    const reference = stringAt(node, keyword) ?? "";
    const site = this.sites.get(node);
    const { address } = splitReference(reference);
    const place = { file: site?.owner.path, span: spanOf(child(node, keyword) ?? node) };
    return { reference, address, place, wanted: site && this.resources.wantedBy(address, site.resource) };
  }

  private noteGuess(referrer: Referrer): void {
    if (this.resources.guessed.size === 0) return;
    const { address, place, wanted } = this.referenceAt(referrer);
    const guess = wanted && this.resources.guessed.get(wanted.uri);
    if (!guess) return;
    const message = `No file has the address ${JSON.stringify(address)}, so ${guess.path} is taken for it, going by its name.`;
    this.guesses.push({ severity: "note", code: "loose-ref", message, ...place });
  }

  unreachableWarning(referrer: Referrer, consequence = "any value is accepted here"): Diagnostic {
    const { reference, address, place, wanted } = this.referenceAt(referrer);
    const isMissing = wanted && !this.resources.guessed.has(wanted.uri);
    const isBelow = wanted?.path !== undefined && !wanted.path.startsWith("../");
    const path = isMissing && (isBelow ? wanted.path : fileName(decodeKey(address)));
    const advice = path ? " Nothing is downloaded: open that file too." : "";
    return {
      severity: "warning",
      code: "unreachable-ref",
      message: `${JSON.stringify(reference)} cannot be reached, so ${consequence}.${advice}`,
      ...place,
      fix: path ? { kind: "add-file", title: `Add ${path}`, path } : undefined,
    };
  }
}
