import { parse } from "@bufbuild/cel";
import type { Message } from "../../proto/model.ts";
import { didYouMean } from "../../text/suggest.ts";
import { hasOwnJson } from "../protobuf/parts.ts";
import { likelyKey, messageOf } from "../words.ts";

type Expr = ReturnType<typeof parse>["expr"];

const NOTHING = { case: undefined, value: undefined };

/**
 * Why CEL does not compile, as far as that shows without running it. The library has no type checker,
 * so a misspelt field would otherwise go unseen until some payload led to it.
 */
export function compileFault(expression: string, self: Message | undefined): string | undefined {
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

/** The message that an expression stands for, where it is `this` or a chain of fields from there. */
function typeOf(expr: Expr | undefined, self: Message | undefined, faults: string[]): Message | undefined {
  const { case: kind, value } = expr?.exprKind ?? NOTHING;
  if (kind === "identExpr") return value.name === "this" ? self : undefined;
  if (kind !== "selectExpr") {
    for (const inner of childrenOf(expr)) typeOf(inner, self, faults);
    return undefined;
  }
  const owner = typeOf(value.operand, self, faults);
  if (!owner || hasOwnJson(owner)) return undefined;
  const field = owner.fields.find(({ name }) => name === value.field);
  if (!field && !value.field.includes(".")) {
    const meant = likelyKey(
      value.field,
      owner.fields.map(({ name }) => name),
    );
    faults.push(`${owner.name} has no field "${value.field}".${didYouMean(meant)}`);
  }
  const isSingle = field && field.label !== "repeated" && !field.mapKey;
  return isSingle && typeof field.type === "object" && field.type.kind === "message" ? field.type : undefined;
}

function childrenOf(expr: Expr | undefined): (Expr | undefined)[] {
  const { case: kind, value } = expr?.exprKind ?? NOTHING;
  if (kind === "callExpr") return [value.target, ...value.args];
  if (kind === "listExpr") return value.elements;
  if (kind !== "comprehensionExpr") return [];
  return value.iterVar === "this" ? [value.iterRange] : [value.iterRange, value.loopStep];
}
