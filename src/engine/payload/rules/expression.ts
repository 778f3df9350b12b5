import { celEnv, parse } from "@bufbuild/cel";
import { strings } from "@bufbuild/cel/ext";
import type { Field } from "../../proto/model.ts";
import { hasOwnJson, unwrap } from "../../proto/well-known.ts";
import { didYouMean } from "../../text/suggest.ts";
import { likelyKey, messageOf } from "../../text/words.ts";

type Expr = ReturnType<typeof parse>["expr"];
/** Absent where it is not known. */
type Type = Field["type"];

const NOTHING = { case: undefined, value: undefined };
const STANDARD = celEnv({ funcs: strings }).funcs;
const OF_PROTOVALIDATE =
  /^(is(Nan|Inf|Hostname|HostAndPort|Email|Ip|IpPrefix|Uri|UriRef)|unique|getField|dyn)$/;
const COMPARISON = /^_([=!]=|[<>]=?)_$/;
const CONSTANTS = new Map<string | undefined, Type>([
  ["boolValue", "bool"],
  ["stringValue", "string"],
  ["bytesValue", "bytes"],
  ["int64Value", "int64"],
  ["uint64Value", "uint64"],
  ["doubleValue", "double"],
]);

/**
 * Why CEL does not compile, as far as that shows without running it. The library has no type checker, so a misspelt
 * name would go unseen until some payload led to it, and a comparison of unlike types for ever.
 */
export function compileFault(expression: string, self: Type): string | undefined {
  try {
    const faults: string[] = [];
    typeOf(parse(expression).expr, self, faults);
    return faults[0];
  } catch (error) {
    const [, line, column] = /(\d+):(\d+)/.exec(messageOf(error)) ?? [];
    const where = column ? ` at ${line === "1" ? "" : `line ${line}, `}character ${column}` : "";
    return `It has a syntax error${where}.`;
  }
}

/** Known only for a constant, `this`, and a chain of fields from there. */
function typeOf(expr: Expr | undefined, self: Type, faults: string[]): Type {
  const inner = (part: Expr | undefined) => typeOf(part, self, faults);
  const { case: kind, value } = expr?.exprKind ?? NOTHING;
  if (kind === "constExpr") return CONSTANTS.get(value.constantKind.case);
  if (kind === "identExpr") return value.name === "this" ? self : undefined;
  if (kind === "selectExpr") {
    const type = fieldType(inner(value.operand), value.field, faults);
    return value.testOnly ? "bool" : type;
  }
  if (kind === "listExpr") value.elements.forEach(inner);
  if (kind === "comprehensionExpr")
    [value.iterRange, value.iterVar === "this" ? undefined : value.loopStep].forEach(inner);
  if (kind === "callExpr") {
    inner(value.target);
    checkCall(value.function, value.args.map(inner), value.target !== undefined, faults);
  }
  return undefined;
}

function fieldType(owner: Type, name: string, faults: string[]): Type {
  if (typeof owner !== "object" || owner.kind !== "message" || hasOwnJson(owner)) return undefined;
  const field = owner.fields.find((candidate) => candidate.name === name);
  if (!field && !name.includes(".")) {
    const meant = likelyKey(
      name,
      owner.fields.map((candidate) => candidate.name),
    );
    faults.push(`${owner.name} has no field "${name}".${didYouMean(meant)}`);
  }
  return field?.label === "repeated" || field?.mapKey ? undefined : field?.type;
}

function checkCall(name: string, types: readonly Type[], hasTarget: boolean, faults: string[]): void {
  const [left, right] = types.map(inWords);
  if (COMPARISON.test(name) && left && right && left !== right)
    faults.push(`It compares ${left} with ${right}.`);
  // A target may be a namespace, as in strings.quote().
  const isKnown =
    OF_PROTOVALIDATE.test(name) || STANDARD.find(name) || (hasTarget && STANDARD.find(`strings.${name}`));
  if (/^[a-z]\w*$/i.test(name) && !isKnown) faults.push(`There is no function ${name}.`);
}

function inWords(declared: Type): string | undefined {
  const type = unwrap(declared);
  if (typeof type === "object") return type.kind === "enum" ? "a number" : undefined;
  if (type === "bool" || type === "string") return `a ${type}`;
  return type === "bytes" ? type : type && "a number";
}
