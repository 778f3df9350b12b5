import type { ErrorObject } from "ajv";
import type { Diagnostic, Result } from "../../diagnostic.ts";
import { child, type JsonNode, membersAt, primitive, stringAt, toValue } from "../../json/tree.ts";
import { type Draft, ignoresRefSiblings } from "../../json-schema/documents.ts";
import type { SchemaIndex } from "../../json-schema/schema-index.ts";
import { type Ajv, compilePattern, createAjv } from "./ajv.ts";
import { explainErrors } from "./explain.ts";

/** With references settled by the index, these would only give Ajv a second opinion. */
const ADDRESS_KEYWORDS = ["$schema", "$id", "id", "$anchor", "$async"];

/** Validates values against any schema of an index, in the first document's own draft. */
export class Validator {
  /** The node that each schema object in an error came from. */
  readonly nodes = new WeakMap<object, JsonNode>();
  readonly index: SchemaIndex;
  private readonly ajv: Ajv;
  private readonly addresses = new Map<JsonNode, string>();

  private constructor(index: SchemaIndex, ajv: Ajv) {
    this.index = index;
    this.ajv = ajv;
    for (const [number, { root }] of index.documents.entries())
      ajv.addSchema(this.prepare(root) as object, `urn:file:${number}`);
  }

  /** `isTrusted` skips the check of the schema itself, for one that we wrote. */
  static async create(index: SchemaIndex, isTrusted: boolean): Promise<Result<Validator>> {
    const [main] = index.documents;
    const drafts: Draft[] = main?.draft ? [main.draft] : ["2020-12", "07", "04"];
    let problems: Diagnostic[] | undefined;
    for (const draft of drafts) {
      const ajv = await createAjv(draft);
      const found = isTrusted || !main || main.isOpenApi ? [] : checkSchema(ajv, main.root, main.path);
      const all = [...found, ...(isTrusted ? [] : badPatterns(index))];
      if (all.length === 0) return { value: new Validator(index, ajv), diagnostics: [] };
      if (!problems || all.length < problems.length) problems = all;
    }
    return { diagnostics: problems ?? [] };
  }

  /** Throws where Ajv cannot compile the schema or runs out of stack. */
  errors(schema: JsonNode, value: unknown): ErrorObject[] {
    const validate = this.ajv.getSchema(this.addressOf(schema));
    return !validate || validate(value) ? [] : (validate.errors ?? []);
  }

  private addressOf(node: JsonNode): string {
    let address = this.addresses.get(node);
    if (!address) {
      const owner = this.index.siteOf(node)?.owner;
      address = `urn:file:${owner ? this.index.documents.indexOf(owner) : 0}#${this.index.pointerOf(node)}`;
      this.addresses.set(node, address);
    }
    return address;
  }

  private prepare(node: JsonNode): unknown {
    if (node.kind === "scalar") return node.value;
    if (node.kind === "array") return node.items.map((item) => this.prepare(item));
    const value: Record<string, unknown> = Object.fromEntries(
      [...node.members].map(([key, member]) => [key, this.prepare(member.value)]),
    );
    if (!this.index.schemas.has(node)) return value;
    this.nodes.set(value, node);
    for (const keyword of ADDRESS_KEYWORDS) if (typeof value[keyword] !== "object") delete value[keyword];
    if (stringAt(node, "$ref") !== undefined) {
      const target = this.index.targets.get(node);
      if (target) value.$ref = this.addressOf(target);
      else delete value.$ref;
      // Ajv checks `type` even where it is told to ignore what stands beside a $ref.
      if (ignoresRefSiblings(this.index.siteOf(node)?.owner.draft)) delete value.type;
    }
    // Naming one schema twice says nothing more, but doubles the work at every level that does it.
    for (const keyword of ["allOf", "anyOf"]) {
      const parts = value[keyword];
      if (!Array.isArray(parts)) continue;
      const seen = new Set<unknown>();
      const isRepeat = (part: { $ref?: string } | null) =>
        part?.$ref !== undefined && Object.keys(part).length === 1 && seen.size === seen.add(part.$ref).size;
      // Replaced rather than removed, because references point at positions.
      value[keyword] = parts.map((part) =>
        isRepeat(part) ? (keyword === "allOf" ? {} : { not: {} }) : part,
      );
    }
    if (!value.type || primitive(child(node, "nullable")) !== true) delete value.nullable;
    // Ajv skips a property of this name.
    const awkward = membersAt(node, "properties").get("__proto__");
    if (awkward)
      value.patternProperties = Object.assign(
        { "^__proto__$": this.prepare(awkward.value) },
        value.patternProperties,
      );
    return value;
  }
}

function checkSchema(ajv: Ajv, root: JsonNode, file: string): Diagnostic[] {
  const meta = ajv.defaultMeta();
  const validate = typeof meta === "string" ? ajv.getSchema(meta) : undefined;
  if (!validate || validate(toValue(root))) return [];
  return explainErrors(validate.errors ?? [], root, file).map((found) => ({
    ...found,
    code: "invalid-schema",
    message: `The schema itself is invalid here. ${found.message}`,
  }));
}

function badPatterns(index: SchemaIndex): Diagnostic[] {
  const isBad = (pattern: string | undefined) => {
    try {
      compilePattern(pattern ?? "");
      return false;
    } catch {
      return true;
    }
  };
  return [...index.schemas].flatMap((node) => {
    const keyword = isBad(stringAt(node, "pattern"))
      ? "pattern"
      : [...membersAt(node, "patternProperties").keys()].some(isBad)
        ? "patternProperties"
        : undefined;
    const message = "The schema itself is invalid here. This is not a regular expression.";
    return keyword
      ? [{ severity: "error" as const, code: "invalid-schema", message, ...index.placeOf(node, keyword) }]
      : [];
  });
}
