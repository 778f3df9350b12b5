import { isList } from "../../proto/features.ts";
import type { Field, Message, NamedType, Scalar } from "../../proto/model.ts";
import { fieldsByKey } from "../../proto/names.ts";
import { hasOwnJson, unwrap, wellKnownName } from "../../proto/well-known.ts";
import type { Path } from "../finding.ts";

export type Types = ReadonlyMap<string, NamedType>;
export type JsonRecord = Record<string, unknown>;

/** A value of a payload that stands for a message. */
export interface Part {
  message: Message;
  value: unknown;
  path: Path;
  /** Its keys, unless its type has a JSON form of its own or it is no object. */
  entries: Entry[];
  parent?: Part;
  /** The parent's field that holds it. The content of an Any has none. */
  through?: Field;
}

export interface Entry {
  key: string;
  value: unknown;
  /** Absent for a key that the message lacks. */
  field?: Field;
}

export const isRecord = (value: unknown): value is JsonRecord =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const isPacked = (part: Part) => part.parent !== undefined && !part.through;

export const typeNameIn = (url: string) => url.slice(url.lastIndexOf("/") + 1);

/** The name of the type that an Any says it holds. */
export function packedName({ message, value }: Part): string | undefined {
  const url = wellKnownName(message) === "Any" && isRecord(value) ? value["@type"] : undefined;
  return typeof url === "string" && url !== "" ? typeNameIn(url) : undefined;
}

/** Calls `visit` with a field's one value, or with each item of its list or map. */
export function forEachValue(
  { key, value, field }: Entry,
  visit: (item: unknown, steps: Path) => void,
): void {
  if (!field || value === null) return;
  if (field.mapKey) {
    if (isRecord(value)) for (const name of Object.keys(value)) visit(value[name], [key, name]);
  } else if (!isList(field)) visit(value, [key]);
  else if (Array.isArray(value)) for (const [index, item] of value.entries()) visit(item, [key, `${index}`]);
}

/** Lines payloads up with their message types, into every Any whose type is known. */
export class PartFinder {
  private readonly types: Types;
  private readonly keys = new Map<Message, Map<string, Field>>();

  constructor(types: Types) {
    this.types = types;
  }

  fieldsOf(message: Message): Map<string, Field> {
    const fields = this.keys.get(message) ?? fieldsByKey(message);
    this.keys.set(message, fields);
    return fields;
  }

  /** Each part comes before those inside it. */
  partsOf(payload: unknown, message: Message): Part[] {
    const parts: Part[] = [];
    this.visit({ message, value: payload, path: [], entries: [] }, parts);
    return parts;
  }

  private visit(part: Part, parts: Part[]): void {
    parts.push(part);
    const { message, value, path } = part;
    if (!isRecord(value)) return;
    if (hasOwnJson(message)) {
      const type = this.types.get(packedName(part) ?? "");
      if (type?.kind !== "message") return;
      const content = hasOwnJson(type) ? { value: value.value, path: [...path, "value"] } : { value, path };
      this.visit({ message: type, ...content, entries: [], parent: part }, parts);
      return;
    }
    const fields = this.fieldsOf(message);
    for (const key of Object.keys(value)) {
      if (key === "@type" && isPacked(part)) continue;
      const field = fields.get(key);
      const entry = { key, value: value[key], field };
      part.entries.push(entry);
      const type = field?.type;
      if (typeof type !== "object" || type.kind !== "message") continue;
      forEachValue(entry, (item, steps) =>
        this.visit(
          {
            message: type,
            value: item,
            path: [...path, ...steps],
            entries: [],
            parent: part,
            through: field,
          },
          parts,
        ),
      );
    }
  }
}

/** Calls `visit` with every value of a scalar type in a part, be it in a field or a wrapper. */
export function forEachScalar(part: Part, visit: (type: Scalar, value: unknown, steps: Path) => void): void {
  const wrapped = unwrap(part.message);
  if (typeof wrapped === "string") visit(wrapped, part.value, []);
  for (const entry of part.entries) {
    const type = entry.field?.type;
    if (typeof type === "string") forEachValue(entry, (item, steps) => visit(type, item, steps));
  }
}
