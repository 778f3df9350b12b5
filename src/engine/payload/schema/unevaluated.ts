import { isRecord } from "../protobuf/messages.ts";
import type { PlainSchema } from "./modernise.ts";

/** What finding the evaluated parts of a value needs from the validator. */
export interface Evaluator {
  holds(schema: unknown, value: unknown): boolean;
  matches(pattern: string, key: string): boolean;
  resolve(address: string): unknown;
  /** Whether a schema stands for one that could not be read, and so may have evaluated anything. */
  isBlind(schema: PlainSchema): boolean;
}

/** The keys of an object that no keyword of a schema, or of those that apply beside it, has looked at. */
export function unevaluatedKeys(schema: PlainSchema, value: object, evaluator: Evaluator): string[] {
  const parts = appliedInPlace(schema, value, evaluator);
  if (coversAll(parts, ["additionalProperties", "unevaluatedProperties"], evaluator)) return [];
  const patterns = parts.flatMap((part) => Object.keys(part.patternProperties ?? {}));
  return Object.keys(value).filter(
    (key) =>
      !parts.some((part) => Object.hasOwn(part.properties ?? {}, key)) &&
      !patterns.some((pattern) => evaluator.matches(pattern, key)),
  );
}

/** The same for the indexes of a list. `contains` counts only since 2020-12. */
export function unevaluatedIndexes(schema: PlainSchema, value: unknown[], evaluator: Evaluator): number[] {
  const parts = appliedInPlace(schema, value, evaluator);
  if (coversAll(parts, ["items", "unevaluatedItems"], evaluator)) return [];
  const start = parts.reduce((most, { prefixItems }) => Math.max(most, listOf(prefixItems).length), 0);
  const sought = parts.flatMap((part) => (part[CONTAINS_EVALUATES] ? [part.contains] : []));
  return [...value.keys()].filter(
    (index) => index >= start && !sought.some((part) => evaluator.holds(part, value[index])),
  );
}

/** Marks a translated schema whose `contains` evaluates the items that it finds. */
export const CONTAINS_EVALUATES = "containsEvaluates";

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

function coversAll(
  parts: readonly PlainSchema[],
  [rest, unevaluated]: [string, string],
  evaluator: Evaluator,
): boolean {
  return parts.some(
    (part, index) =>
      part[rest] !== undefined || (index > 0 && part[unevaluated] !== undefined) || evaluator.isBlind(part),
  );
}

/** The schema first, then all that apply to the same value. Of those that may fail, only the ones that hold. */
function appliedInPlace(schema: PlainSchema, value: object, evaluator: Evaluator): PlainSchema[] {
  const parts = new Set([schema]);
  const holds = (part: unknown) => evaluator.holds(part, value);
  for (const part of parts) {
    const dependents = [part.dependentSchemas, part.dependencies].flatMap((map) => Object.entries(map ?? {}));
    const inner = [
      typeof part.$ref === "string" && evaluator.resolve(part.$ref),
      ...listOf(part.allOf),
      ...[...listOf(part.anyOf), ...listOf(part.oneOf)].filter(holds),
      ...(part.if === undefined ? [] : holds(part.if) ? [part.if, part.then] : [part.else]),
      ...dependents.map(
        ([key, dependent]) => !Array.isArray(value) && Object.hasOwn(value, key) && dependent,
      ),
    ];
    for (const one of inner) if (isRecord(one)) parts.add(one);
  }
  return [...parts];
}
