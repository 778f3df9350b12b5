import type { Diagnostic, Place, Span } from "../diagnostic.ts";
import {
  child,
  escapePointerKey,
  headOf,
  type JsonNode,
  pointerKeys,
  spanOf,
  stringAt,
} from "../json/tree.ts";
import type { SchemaDocument } from "./documents.ts";

/** Where a node stands. */
export interface Site {
  owner: SchemaDocument;
  parent?: Site;
  key: string;
  keySpan?: Span;
  base: string;
}

const REF_KEYWORDS = ["$ref", "$dynamicRef", "$recursiveRef"];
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
const DATA_KEYWORDS = new Set(["enum", "const", "default", "examples", "example", "x-proto"]);

/** Knows where every schema of the open files is, and what each `$ref` means. Nothing is ever downloaded. */
export class SchemaIndex {
  /** The target of each schema that has a reference which resolves. */
  readonly targets = new Map<JsonNode, JsonNode>();
  /** Each schema whose reference does not resolve, with the warning for it. */
  readonly unreachable = new Map<JsonNode, Diagnostic>();
  /** Definitions and the targets of references: the schemas that have a name of their own. */
  readonly named = new Set<JsonNode>();
  readonly definitions: JsonNode[] = [];
  /** The objects that are schemas, as opposed to maps of names or data. */
  readonly schemas = new Set<JsonNode>();
  readonly documents: readonly SchemaDocument[];
  private readonly sites = new Map<JsonNode, Site>();
  private readonly resources = new Map<string, JsonNode>();
  private readonly referrers: { node: JsonNode; keyword: string; site: Site }[] = [];

  constructor(documents: readonly SchemaDocument[]) {
    this.documents = documents;
    for (const owner of documents) {
      const base = `file:///${owner.path.split(/[/\\]/).filter(Boolean).map(encodeKey).join("/")}`;
      this.resources.set(resolveUri("", base) ?? base, owner.root);
      this.walk(owner.root, { owner, key: "", base: resolveUri("", base) ?? base }, false);
    }
    // Resolving may walk a part that was skipped, and so add referrers.
    for (const { node, keyword, site } of this.referrers) {
      const reference = stringAt(node, keyword) ?? "";
      const target = this.resolve(reference, site);
      if (target) {
        this.targets.set(node, target);
        this.named.add(target);
      } else
        this.unreachable.set(
          node,
          unreachableWarning(reference, {
            file: site.owner.path,
            span: spanOf(child(node, keyword) ?? node),
          }),
        );
    }
  }

  siteOf(node: JsonNode): Site | undefined {
    return this.sites.get(node);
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

  /** Follows a JSON pointer, with or without its `#`. */
  follow(from: JsonNode, pointer: string): JsonNode | undefined {
    let [node, site] = [from, this.sites.get(from)];
    const fragment = decodeKey(pointer.replace(/^#/, ""));
    for (const key of pointerKeys(fragment && !fragment.startsWith("/") ? `/${fragment}` : fragment)) {
      const next = child(node, key);
      if (!next || !site) return undefined;
      [node, site] = [next, this.sites.get(next) ?? { ...site, parent: site, key, keySpan: undefined }];
    }
    if (site) this.walk(node, site, false);
    return node.kind === "object" || (node.kind === "scalar" && typeof node.value === "boolean")
      ? node
      : undefined;
  }

  private walk(node: JsonNode, site: Site, isNameMap: boolean): void {
    if (this.sites.has(node) || (node.kind === "scalar" && typeof node.value !== "boolean")) return;
    this.sites.set(node, site);
    const enter = (value: JsonNode, key: string, keySpan: Span | undefined, holdsNames: boolean) =>
      this.walk(value, { owner: site.owner, parent: site, key, keySpan, base: site.base }, holdsNames);
    if (node.kind === "array")
      for (const [index, item] of node.items.entries()) enter(item, `${index}`, undefined, false);
    if (node.kind !== "object") return;
    if (!isNameMap) this.register(node, site);
    const holdsDefinitions =
      isNameMap && (site.key === "definitions" || site.key === "$defs" || site.key === "schemas");
    for (const [key, { keySpan, value }] of node.members) {
      if (holdsDefinitions && value.kind === "object") {
        this.named.add(value);
        this.definitions.push(value);
      }
      if (isNameMap || !DATA_KEYWORDS.has(key)) enter(value, key, keySpan, !isNameMap && NAME_MAPS.has(key));
    }
  }

  private register(node: JsonNode, site: Site): void {
    this.schemas.add(node);
    const claim = (uri: string) => this.resources.has(uri) || this.resources.set(uri, node);
    const mayUseOldId = site.owner.draft === "04" || site.owner.draft === undefined;
    const id =
      stringAt(node, "$id") ?? (mayUseOldId && !site.owner.isOpenApi ? stringAt(node, "id") : undefined);
    if (id) {
      const [address = "", anchor] = id.split("#");
      if (address) site.base = resolveUri(address, site.base) ?? site.base;
      claim(anchor ? `${site.base}#${anchor}` : site.base);
    }
    for (const keyword of ["$anchor", "$dynamicAnchor"])
      if (stringAt(node, keyword)) claim(`${site.base}#${stringAt(node, keyword)}`);
    const keyword = REF_KEYWORDS.find((name) => stringAt(node, name) !== undefined);
    if (keyword) this.referrers.push({ node, keyword, site });
  }

  private resolve(reference: string, site: Site): JsonNode | undefined {
    const hash = reference.indexOf("#");
    const [address, fragment] =
      hash < 0 ? [reference, ""] : [reference.slice(0, hash), reference.slice(hash + 1)];
    const uri = address ? (resolveUri(address, site.base) ?? address) : site.base;
    // A file that is open under another address than its author's is known by its name.
    const byName = this.documents.find(
      ({ path }) =>
        fileName(path) === decodeKey(fileName(address)) &&
        (path !== site.owner.path || !address.includes(":")),
    );
    // Schemas often give an inner one an $id and go on pointing from the top of the file.
    for (const resource of [this.resources.get(uri), address ? byName?.root : site.owner.root]) {
      if (!resource) continue;
      const isPointer = fragment === "" || /^(\/|%2F)/i.test(fragment);
      const found = isPointer
        ? this.follow(resource, fragment)
        : this.resources.get(`${this.sites.get(resource)?.base}#${fragment}`);
      if (found) return found;
    }
    return undefined;
  }
}

const fileName = (path: string) => path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
const encodeKey = (key: string) => encodeURIComponent(key.replace(/\p{Cs}/gu, "\ufffd"));

function decodeKey(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function resolveUri(reference: string, base: string): string | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base).href : undefined;
}

function unreachableWarning(reference: string, place: Place): Diagnostic {
  const path = fileName(reference.split("#")[0] ?? "");
  const advice = path ? " Nothing is downloaded: open that file too." : "";
  const fix = path ? ({ kind: "add-file", title: `Add ${path}`, path } as const) : undefined;
  return {
    severity: "warning",
    code: "unreachable-ref",
    message: `${JSON.stringify(reference)} cannot be reached, so any value is accepted here.${advice}`,
    ...place,
    fix,
  };
}
