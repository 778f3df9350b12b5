import type { Schema } from "../schema.ts";
import type { Rules } from "./read.ts";

/** A value's schema under its rules. */
export interface Checked {
  schema: Schema;
  /** Whether the type's zero value passes, which decides whether a field without presence may be left out. */
  allowsZero: boolean;
}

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
  rules: Rules,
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
