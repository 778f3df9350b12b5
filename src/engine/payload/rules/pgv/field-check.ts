import { isList } from "../../../proto/features.ts";
import { literalBytes, literalNumber, optionValue } from "../../../proto/literal.ts";
import type { Field } from "../../../proto/model.ts";
import { rulesOn, skipsNested, type ValueRules } from "../../../rules/in-force.ts";
import type { RuleReader } from "../../../rules/reader.ts";
import { requirementsIn } from "../../../rules/requirements.ts";
import { toBase64 } from "../../../text/base64.ts";
import { sizeTests, testerFor, type Value } from "./tests.ts";

/** A broken rule, on a field's value or on the item or key at `step`. */
export interface Violation {
  words: string;
  step?: string;
  isOnKey?: boolean;
}

/** protoc-gen-validate's rules on one field. */
export interface FieldCheck {
  /** Takes JSON that protobuf takes, or nothing for a field that is unset. */
  violations(json: unknown): Violation[];
  skipsNested: boolean;
  /** The rules that are misspelt, or that do not fit the field. */
  unusable: string[];
}

type Check = (json: unknown) => Violation[];

export function fieldCheck(field: Field): FieldCheck | undefined {
  const unusable: string[] = [];
  const rules = rulesOn(field, "pgv", (_, name) => unusable.push(name));
  if (!rules) return undefined;
  const check = isList(field) || field.mapKey ? collectionCheck(field, rules) : valueCheck(field.type, rules);
  // Without its type there is no telling which rules fit, and the verdict says that the type is missing.
  if (field.type) rules.tree.finish();
  const unset = declaredDefault(field);
  return {
    violations(json) {
      if (json !== undefined) return check(json);
      if (rules.isRequired) return [{ words: "must be set" }];
      return rules.checksUnset ? check(unset) : [];
    },
    skipsNested: skipsNested(rules),
    unusable,
  };
}

function wordsByName(rules: RuleReader | undefined, type: Field["type"]): (name: string) => Violation {
  const words = new Map(
    requirementsIn(rules?.written ?? new Map(), type).map((one) => [one.name, one.words]),
  );
  return (name) => ({ words: words.get(name) ?? `must satisfy ${name}` });
}

function valueCheck(type: Field["type"], rules: ValueRules | undefined): Check {
  const tester = rules?.own && testerFor(type, rules.own);
  if (!tester) return () => [];
  const violation = wordsByName(rules.own, type);
  const isZero = (json: unknown) => json === undefined || tester.decode(json) === tester.zero;
  return (json) => (rules.ignoresZero && isZero(json) ? [] : tester.failures(json).map(violation));
}

function collectionCheck(field: Field, { own, items, keys, ignoresZero }: ValueRules): Check {
  if (!own) return () => [];
  const names = field.mapKey
    ? ([undefined, "min_pairs", "max_pairs"] as const)
    : ([undefined, "min_items", "max_items"] as const);
  const tests = sizeTests(own, names, (values: unknown[]) => values.length);
  const decode = !field.mapKey && own.flag("unique") && testerFor(field.type, own.only([]))?.decode;
  if (decode) tests.unique = (values) => isUnique(values.map(decode));
  const violation = wordsByName(own, field.type);
  const [checkItem, checkKey] = [valueCheck(field.type, items), valueCheck(field.mapKey, keys)];
  return (json) => {
    const entries = Object.entries(json ?? {});
    if (ignoresZero && entries.length === 0) return [];
    const values = entries.map(([, value]) => value);
    return [
      ...Object.keys(tests)
        .filter((name) => !tests[name]?.(values))
        .map(violation),
      ...entries.flatMap(([step, value]) => [
        ...checkKey(step).map((found) => ({ ...found, step, isOnKey: true })),
        ...checkItem(value).map((found) => ({ ...found, step })),
      ]),
    ];
  };
}

/** NaN equals nothing, not even another NaN. */
function isUnique(values: readonly Value[]): boolean {
  const comparable = values.filter((value) => !Number.isNaN(value));
  return new Set(comparable).size === comparable.length;
}

/** A proto2 field's default as JSON, which is what its getter gives when it is unset. */
function declaredDefault({ options, type }: Field): unknown {
  const literal = optionValue(options, "default");
  if (literal?.kind === "string")
    return type === "bytes" ? toBase64(literalBytes(literal) ?? new Uint8Array()) : literal.value;
  if (type === "float" || type === "double") return literalNumber(literal);
  return literal?.kind === "number"
    ? literal.text
    : literal?.kind === "identifier"
      ? literal.name
      : undefined;
}
