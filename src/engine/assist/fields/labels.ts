import { isList } from "../../proto/features.ts";
import type { Declaration, Field, NamedType } from "../../proto/model.ts";
import { commentOf } from "../../to-schema/descriptions/comments.ts";
import { joinWrappedLines } from "../../to-schema/descriptions/paragraphs.ts";

/** A type's name without its package, such as `Order.Line`. */
export const typeNameOf = (type: NamedType): string =>
  type.parent ? `${typeNameOf(type.parent)}.${type.name}` : type.name;

/** A field's type as a .proto spells it, without packages. */
export function fieldTypeOf(field: Field): string {
  const { type, typeReference, mapKey } = field;
  let name = typeReference.name;
  if (typeof type === "object") name = type.parent === field.parent ? type.name : typeNameOf(type);
  if (mapKey) return `map<${mapKey}, ${name}>`;
  return isList(field) ? `repeated ${name}` : name;
}

export const signatureOf = (field: Field) => `${fieldTypeOf(field)} ${field.name} = ${field.number}`;

/** A declaration's comment, with one line for each paragraph. */
export function descriptionOf(declaration: Declaration): string | undefined {
  const comment = commentOf(declaration);
  return comment && joinWrappedLines(comment);
}

export const oneofOf = ({ oneof }: Field) => (oneof ? [`oneof ${oneof.name}`] : []);
