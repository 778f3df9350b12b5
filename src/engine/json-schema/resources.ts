import type { JsonNode } from "../json/tree.ts";
import { fileUri, isRelative, pathFrom, plainPath, relativeAddress, resolveUri } from "./addresses.ts";
import type { SchemaDocument } from "./documents.ts";
import { matchLoosely, type WantedFile } from "./loose-match.ts";

/** What an address can name: a file, or a schema in one that has an `$id`. */
export interface Resource {
  owner: SchemaDocument;
  root: JsonNode;
  uri: string;
  /** Its URI if every file lay in one folder, which is how Ajv reads a relative `$id`. */
  commonUri: string;
  anchors: Map<string, JsonNode>;
  dynamicAnchors: Map<string, JsonNode>;
}

const COMMON_BASE = fileUri("");

/** Binds addresses to resources: by `$id`, then by path. After `guess`, also by `commonUri` and then by name. */
export class Resources {
  /** By URI: the addresses that neither an `$id` nor a path answers to. */
  readonly wanted = new Map<string, WantedFile>();
  guessed = new Map<string, SchemaDocument>();
  private readonly files = new Map<SchemaDocument, Resource>();
  private readonly byPath = new Map<string, Resource>();
  private readonly byId = new Map<string, Resource[]>();
  private readonly byCommonId = new Map<string, Resource[]>();
  private readonly boundByPath = new Set<SchemaDocument>();
  private isGuessing = false;

  addFile(owner: SchemaDocument): Resource {
    const resource = newResource(owner, owner.root, fileUri(owner.path));
    this.files.set(owner, resource);
    for (const path of [owner.path, ...(owner.otherPaths ?? [])]) this.byPath.set(plainPath(path), resource);
    return resource;
  }

  addId(address: string, root: JsonNode, outer: Resource): Resource {
    const uri = resolveUri(address, outer.uri) ?? address;
    const resource =
      root === outer.root ? Object.assign(outer, { uri }) : newResource(outer.owner, root, uri);
    if (!this.byId.get(uri)?.push(resource)) this.byId.set(uri, [resource]);
    const commonUri = resolveUri(address, outer.commonUri) ?? address;
    resource.commonUri = commonUri;
    if (!this.byCommonId.get(commonUri)?.push(resource)) this.byCommonId.set(commonUri, [resource]);
    return resource;
  }

  find(address: string, from: Resource): Resource | undefined {
    const file = this.describe(address, from);
    const claims = this.byId.get(file.uri) ?? [];
    const claim = claims.find(({ owner }) => owner === from.owner) ?? claims[0];
    const atPath = file.path === undefined ? undefined : this.byPath.get(file.path);
    // A file that has an $id goes by that in its own references, whatever it was saved as.
    const isOwnName = atPath?.owner === from.owner && !atPath.uri.startsWith("file:");
    const found = claim ?? (isOwnName ? undefined : atPath);
    if (found && found === atPath) this.boundByPath.add(found.owner);
    if (found) return found;
    if (!this.wanted.has(file.uri)) this.wanted.set(file.uri, file);
    const guess = this.guessed.get(file.uri);
    return this.findByCommonId(address, from) ?? (guess && this.files.get(guess));
  }

  wantedBy(address: string, from: Resource): WantedFile | undefined {
    if (!address || this.findByCommonId(address, from)) return undefined;
    return this.wanted.get(this.describe(address, from).uri);
  }

  guess(): void {
    this.isGuessing = true;
    this.guessed = matchLoosely([...this.wanted.values()], [...this.files.keys()], this.boundByPath);
  }

  private findByCommonId(address: string, from: Resource): Resource | undefined {
    if (!this.isGuessing) return undefined;
    const claims = this.byCommonId.get(resolveUri(address, from.commonUri) ?? address);
    return claims?.length === 1 ? claims[0] : undefined;
  }

  private describe(address: string, { owner, uri: base }: Resource): WantedFile {
    const uri = resolveUri(address, base) ?? address;
    // Only a host's own addresses say where its other files lie on this disk.
    const isLocatable = isRelative(address) || /^https?:/.test(uri);
    const fromFile = isLocatable ? relativeAddress(this.files.get(owner)?.uri ?? "", uri) : undefined;
    const relative = fromFile ?? (isRelative(address) ? address : undefined);
    return { uri, address, path: relative && pathFrom(owner.path, relative), referrer: owner };
  }
}

function newResource(owner: SchemaDocument, root: JsonNode, uri: string): Resource {
  return { owner, root, uri, commonUri: COMMON_BASE, anchors: new Map(), dynamicAnchors: new Map() };
}
