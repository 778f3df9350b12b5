import { defaultJsonName, mapEntryName } from "../../proto/names.ts";
import type { Conversion } from "../read/conversion.ts";
import { canBeJsonName, type FieldShape } from "../shapes/shape.ts";
import { Clashes } from "./clashes.ts";
import { gettersFor, OWN_GETTERS } from "./java.ts";
import type { Namer } from "./namer.ts";
import type { PlannedField, PlannedMessage } from "./plan.ts";
import { typeNameFor } from "./shared.ts";

/** Names a message's fields, and through them the inline types that they use. */
export function nameFields(message: PlannedMessage, namer: Namer, conversion: Conversion): void {
  const { fields, content, old } = message.shape;
  const oneof = content.form === "union" ? message.scope.claim(old?.oneof ?? "kind", "_") : undefined;
  const clashes = new Clashes(message.shape, conversion.style);
  const names = new FieldNames(message, clashes);
  // In fixed orders, so that reordering the schema renames nothing.
  const byKey = fields.toSorted(compareKeys);
  const claimed = new Map(
    byKey.toSorted((a, b) => rank(a) - rank(b)).map((field) => [field, names.claim(field)]),
  );
  clashes.noteRemaining(conversion);
  for (const [field, name] of claimed)
    if (field.mapKey || field.summary.object?.extra) message.scope.take(mapEntryName(name));

  const planned = new Map<FieldShape, PlannedField>();
  for (const shape of byKey) {
    const { node, place, isList, mapKey, annotation } = shape;
    const name = claimed.get(shape) ?? shape.name;
    const origin = node ? conversion.originOf(node) : place;
    planned.set(shape, {
      shape,
      name,
      type: namer.use(shape.type, {
        name: typeNameFor(shape, names.stems.get(shape) ?? name),
        scope: message.scope,
        origin,
      }),
      isList,
      mapKey,
      origin,
      jsonName: annotation ? annotation.jsonName : jsonNameOf(shape, name, conversion),
      oneof: shape.role === "member" ? oneof : annotation?.oneof,
      comment: [],
      rules: [],
    });
  }
  message.fields = fields.flatMap((shape) => planned.get(shape) ?? []);
}

/** Fields without a key stay as they are, after the others. */
function compareKeys({ key: a }: FieldShape, { key: b }: FieldShape): number {
  if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
  return a < b ? -1 : 1;
}

/** The order in which fields take their names: annotated ones, earlier ones, those whose key is the name, and the rest. */
function rank({ annotation, old, key, name }: FieldShape): number {
  if (annotation) return 0;
  if (old) return 1;
  return key === name ? 2 : 3;
}

function jsonNameOf(
  { role, key, place }: FieldShape,
  name: string,
  conversion: Conversion,
): string | undefined {
  const derived = defaultJsonName(name);
  if (role === "extra")
    conversion.changed(`Keys that are not listed as properties move into a map under "${derived}".`, place);
  if (key === undefined || canBeJsonName(key)) return key;
  const message = `Protobuf cannot spell the key ${JSON.stringify(key)}, so in JSON it becomes "${derived}".`;
  conversion.warn("json-changes", message, place);
  return derived;
}

const bare = (name: string) => name.replaceAll("_", "").toLowerCase();

/** The names of one message's fields. */
class FieldNames {
  /** For each field that only C++ or Python made us rename, the name that its inline type still goes by. */
  readonly stems = new Map<FieldShape, string>();
  private readonly message: PlannedMessage;
  private readonly clashes: Clashes;
  private readonly keys: Set<string>;
  private readonly oldNames: Set<string>;
  private readonly reserved: Set<string>;
  /** protoc also wants the JSON names that it derives to differ. */
  private readonly derived = new Set<string>();
  private readonly getters = new Set<string>();

  constructor(message: PlannedMessage, clashes: Clashes) {
    const { content, fields, old } = message.shape;
    const listed = content.form === "object" ? content.facet.properties.keys() : [];
    this.message = message;
    this.clashes = clashes;
    if (content.form === "union") this.getters.add("kindcase").add("kindnotset");
    this.keys = new Set([...listed, ...fields.flatMap(({ key }) => key ?? [])]);
    this.oldNames = new Set(old?.fields.map(({ name }) => name));
    this.reserved = new Set(old?.reservedNames);
  }

  claim(field: FieldShape): string {
    const { scope } = this.message;
    const { annotation, old } = field;
    if (annotation?.oneof) scope.take(annotation.oneof);
    if (annotation) scope.take(annotation.name);
    const gettersOf = gettersFor(field);
    const isTaken = (getter: string) => this.getters.has(getter) || OWN_GETTERS.has(getter);
    const suitsJava = (name: string) => !gettersOf(bare(name)).some(isTaken);
    const suitsCode = (name: string) => suitsJava(name) && this.clashes.allows(name, field);
    if (suitsJava(field.name) && !suitsCode(field.name)) this.stems.set(field, field.name);
    const isFree = (name: string) =>
      !this.derived.has(bare(name)) &&
      (!scope.has(mapEntryName(name)) || (name === old?.name && !field.mapKey)) &&
      (name === old?.name || (this.suits(name, field) && suitsCode(name)));
    const wanted =
      suitsCode(field.name) || this.derived.has(bare(field.name)) ? field.name : `${field.name}_field`;
    const name = annotation?.name ?? scope.claim(old?.name ?? wanted, "_", isFree);
    for (const getter of gettersOf(bare(name))) this.getters.add(getter);
    this.derived.add(bare(name));
    this.clashes.take(name, field);
    return name;
  }

  /** Parsers take a field's proto name as a key too, so it must not be another field's key. */
  private suits(name: string, { key, name: wanted, role }: FieldShape): boolean {
    const isKey = (text: string) =>
      role === "extra" ? this.message.shape.fields.some((field) => field.key === text) : this.keys.has(text);
    const isSecondSpelling = (text: string) =>
      text === wanted && this.message.shape.protoNames?.has(key ?? "");
    const isOwn = (text: string) => text === key || isSecondSpelling(text) || !isKey(text);
    const hasOwnKey = key !== undefined && canBeJsonName(key);
    // A key may come back, but its name must not pass to anything else.
    const wasAnother =
      this.oldNames.has(name) || (this.reserved.has(name) && key !== name && key !== defaultJsonName(name));
    return !wasAnother && isOwn(name) && (hasOwnKey || isOwn(defaultJsonName(name)));
  }
}
