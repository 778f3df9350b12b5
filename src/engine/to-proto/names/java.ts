import type { FieldShape } from "../shapes/shape.ts";
import type { Scope } from "./plan.ts";

// protoc accepts all of these names, and then writes Java that does not compile.

/** Generated classes inherit or use these without a package. */
const TYPES =
  /^(Builder|BuilderParent|Extendable(Builder|Message)|FieldAccessorTable|(NullPointer|Runtime)Exception|SuppressWarnings|UnusedPrivateParameter|PARSER|KindCase|.+DefaultEntryHolder)$/;
const VALUES = new Set(
  `abstract assert boolean break byte case catch char class const continue default do double else enum extends
  false final finally float for goto if implements import instanceof int interface long native new null package
  private protected public return short static strictfp super switch synchronized this throw throws transient true
  try void volatile while _ UNRECOGNIZED value VALUES internalValueMap`.split(/\s+/),
);
/** What every message has, as `gettersOf` writes it. */
export const OWN_GETTERS = [
  "descriptor",
  "defaultinstance",
  "parentforchildren",
  "bitfield0",
  "bitfield0(i)",
];

export function suitsJavaType(name: string, scope: Scope): boolean {
  const rival = name.endsWith("OrBuilder") ? name.slice(0, -"OrBuilder".length) : `${name}OrBuilder`;
  return !TYPES.test(name) && !scope.path.includes(name) && !scope.has(rival);
}

export function otherTypeName(name: string): string {
  return /(Value|Item)$/.test(name) ? `Inner${name}` : `${name}Value`;
}

/** Each value also gets a constant with `_VALUE` after its name. */
export function suitsJavaValue(name: string, others: Pick<ReadonlySet<string>, "has">): boolean {
  return (
    !VALUES.has(name) &&
    !(name.endsWith("_VALUE") && others.has(name.slice(0, -6))) &&
    !others.has(`${name}_VALUE`)
  );
}

/** A field's getters, in lower case and without `get`. protoc itself mends a clash with `…List` and `…Count`. */
export function gettersOf(name: string, { type, isList, mapKey }: FieldShape): string[] {
  const bare = name.replaceAll("_", "").toLowerCase();
  const kind = typeof type === "string" ? type : type.kind;
  const isMessage = kind === "message" || kind === "imported";
  const ofOne = [
    "",
    // An enum that cannot keep its spelling ends as a string.
    ...(kind === "string" || (typeof type === "object" && "orElse" in type && type.orElse) ? ["bytes"] : []),
    ...(kind === "enum" ? ["value"] : []),
    ...(isMessage ? ["builder", "orbuilder"] : []),
  ];
  if (mapKey)
    return [
      bare,
      `${bare}map`,
      `mutable${bare}`,
      ...(kind === "enum" ? [`${bare}value`, `${bare}valuemap`] : []),
    ];
  const getters = isList
    ? [
        ...ofOne.map((end) => `${end}(i)`),
        ...ofOne.filter((end) => /value|builder/.test(end)).map((end) => `${end}list`),
      ]
    : ofOne;
  return [...getters, ...(isMessage ? ["fieldbuilder"] : [])].map((end) => bare + end);
}
