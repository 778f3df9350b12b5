// The options of grpc-gateway's and gnostic's OpenAPI generators. They are known by name, so their files need not be there.

import { addLiteral, type Literal, literalNumber, type Options, optionString } from "../../proto/literal.ts";
import type { Declaration } from "../../proto/model.ts";
import { fullNamesFor } from "../../proto/names.ts";

export const ANNOTATIONS =
  /^(?:grpc\.gateway\.protoc_gen_(?:openapiv2|swagger)\.options\.openapiv2_(?:schema|field|enum)|(?:gnostic\.)?openapi\.v3\.(?:schema|property))$/;
export const VISIBILITY = /^google\.api\.(?:field|message|enum|value)_visibility$/;

/** Without its import, an option's name is still as it was written. */
export function isOptionOf(names: RegExp, key: string, scope: string): boolean {
  return key[0] === "(" && fullNamesFor(key.slice(1, -1), scope).some((name) => names.test(name));
}

function treesOf(names: RegExp, { options, file }: Declaration): Options[] {
  if (options.size === 0) return [];
  return [...options]
    .filter(([key]) => isOptionOf(names, key, file.package))
    .flatMap(([, values]) => values.flatMap((value) => (value.kind === "message" ? [value.fields] : [])));
}

/** Both generators take a zero for "not set", and a descriptor does not even hold one. */
function isZero(literal: Literal): boolean {
  if (literal.kind === "string") return literal.value === "";
  return literal.kind === "identifier"
    ? /^(false|False|f)$/.test(literal.name)
    : literalNumber(literal) === 0;
}

/** The keywords that both generators' options give a declaration, by their names in those options. */
export function annotationOf(declaration: Declaration): Options | undefined {
  const keywords = new Map<string, Literal[]>();
  const add = (tree: Options) => {
    for (const [name, values] of tree)
      for (const value of values) {
        if (name === "json_schema" && value.kind === "message") add(value.fields);
        else if (name === "enum" || !isZero(value)) addLiteral(keywords, name, value);
      }
  };
  treesOf(ANNOTATIONS, declaration).forEach(add);
  return keywords.size > 0 ? keywords : undefined;
}

/** grpc-gateway leaves out whatever has a restriction, unless it is asked for that one. */
export function isRestricted(declaration: Declaration): boolean {
  return treesOf(VISIBILITY, declaration).some((rule) => optionString(rule, "restriction"));
}
