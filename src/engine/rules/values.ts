import {
  type Literal,
  literalBoolean,
  literalInteger,
  literalNumber,
  shortestFloat,
} from "../proto/literal.ts";
import type { IntegerRange } from "../proto/model.ts";
import type { Family } from "./in-force.ts";
import type { RuleReader } from "./reader.ts";

export interface Bounds<T> {
  low?: { value: T; open: boolean };
  high?: { value: T; open: boolean };
  /** A lower bound above the upper one means "outside". */
  reversed: boolean;
}

export function readBounds<T extends number | bigint>(
  rules: RuleReader,
  read: (literal: Literal) => T | undefined,
): Bounds<T> {
  const bound = (open: string, closed: string) => {
    const [exclusive, inclusive] = [rules.values(open, read).at(-1), rules.values(closed, read).at(-1)];
    const value = exclusive ?? inclusive;
    return value === undefined ? undefined : { value, open: exclusive !== undefined };
  };
  const [low, high] = [bound("gt", "gte"), bound("lt", "lte")];
  return { low, high, reversed: low !== undefined && high !== undefined && low.value > high.value };
}

export function isWithin<T extends number | bigint>(value: T, { low, high, reversed }: Bounds<T>): boolean {
  const above = !low || (low.open ? value > low.value : value >= low.value);
  const below = !high || (high.open ? value < high.value : value <= high.value);
  return reversed ? above || below : above && below;
}

/** protoc-gen-validate's code looks for a value outside the bounds, and no comparison holds for NaN. */
export const passesBounds = <T extends number | bigint>(value: T, bounds: Bounds<T>, family: Family) =>
  isWithin(value, bounds) || (family === "pgv" && Number.isNaN(value));

/** Reads `const`, `in` and `not_in`. `only` is absent when any value will do. */
export function listedValues<T>(read: (name: string) => T[]): {
  only?: T[];
  except: T[];
  allows(value: T): boolean;
} {
  const [constant, listed, except] = [read("const"), read("in"), read("not_in")];
  const allows = (value: T) =>
    [constant, listed].every((list) => list.length === 0 || list.includes(value)) && !except.includes(value);
  const candidates = constant.length > 0 ? constant : listed;
  return { only: candidates.length > 0 ? candidates.filter(allows) : undefined, except, allows };
}

/** Reads an exact length and its two bounds as one range. */
export function lengthRange(
  rules: RuleReader,
  exact: string,
  min: string,
  max: string,
): { least: number; most: number } {
  const length = rules.count(exact);
  return {
    least: Math.max(length ?? 0, rules.count(min) ?? 0),
    most: Math.min(length ?? Infinity, rules.count(max) ?? Infinity),
  };
}

/** Reads a rule's integer, if the field's type can hold it. */
export const integerIn = (range: IntegerRange) => (literal: Literal) => {
  const value = literalInteger(literal);
  return value !== undefined && value >= range.min && value <= range.max ? value : undefined;
};

/** Reads a rule's number as the field's type holds it. */
export const floatIn = (type: "float" | "double") => (literal: Literal) => {
  const value = literalNumber(literal);
  return type === "float" && value !== undefined ? shortestFloat(value) : value;
};

/** The pattern that `well_known_regex` stands for, which reads the same in RE2 and in JavaScript. */
export function headerPattern(rules: RuleReader, family: Family): string[] {
  const kind = rules.choice("well_known_regex") ?? "";
  const isName = /HEADER_NAME$|^1$/.test(kind);
  if (!isName && !/HEADER_VALUE$|^2$/.test(kind)) return [];
  if (literalBoolean(rules.one("strict")) ?? true)
    return [isName ? "^:?[0-9a-zA-Z!#$%&'*+,.^_|~`-]+$" : "^[^\\x00-\\x08\\n-\\x1f\\x7f]*$"];
  // protoc-gen-validate has one loose pattern for names and values, so there a name may be empty.
  return [isName && family === "protovalidate" ? "^[^\\x00\\n\\r]+$" : "^[^\\x00\\n\\r]*$"];
}

/** The sizes that bytes may have under the rule of each name. */
export const BYTE_LENGTHS = { ip: [4, 16], ipv4: [4], ipv6: [16], uuid: [16] };
