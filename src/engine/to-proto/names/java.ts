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
/** What every message has, as `gettersFor` writes it. */
export const OWN_GETTERS = new Set([
  "descriptor",
  "defaultinstance",
  "parentforchildren",
  "bitfield0",
  "bitfield0(i)",
]);

export function suitsJavaType(name: string, scope: Scope): boolean {
  const counterpart = name.endsWith("OrBuilder") ? name.slice(0, -"OrBuilder".length) : `${name}OrBuilder`;
  return !TYPES.test(name) && !scope.path.includes(name) && !scope.has(counterpart);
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

/** What Java puts after a field's name in its getters, by the kind of its values. */
const ENDINGS = {
  plain: [""],
  string: ["", "bytes"],
  enum: ["", "value"],
  /** An enum that cannot keep its spelling ends as a string. */
  enumOrString: ["", "value", "bytes"],
  message: ["", "builder", "orbuilder"],
};

function kindOf({ type }: FieldShape): keyof typeof ENDINGS {
  if (typeof type === "string") return type === "string" ? type : "plain";
  if (type.kind !== "enum") return "message";
  return type.orElse ? "enumOrString" : "enum";
}

/** A field's getters for each bare name, in lower case and without `get`. protoc itself mends a clash with `…List` and `…Count`. */
export function gettersFor(field: FieldShape): (name: string) => string[] {
  const kind = kindOf(field);
  if (field.mapKey) {
    const endings = kind.startsWith("enum") ? ["", "map", "value", "valuemap"] : ["", "map"];
    return (name) => [...endings.map((end) => name + end), `mutable${name}`];
  }
  const ofList = (end: string) => (/value|builder/.test(end) ? [`${end}(i)`, `${end}list`] : [`${end}(i)`]);
  const own = field.isList ? ENDINGS[kind].flatMap(ofList) : ENDINGS[kind];
  const endings = kind === "message" ? [...own, "fieldbuilder"] : own;
  return (name) => endings.map((end) => name + end);
}
