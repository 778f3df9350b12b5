import { isOpen } from "../proto/features.ts";
import { optionFlag } from "../proto/literal.ts";
import { type Enum, type EnumValue, INT32, placeOf } from "../proto/model.ts";
import { customValueName, stripEnumPrefix } from "../proto/names.ts";
import { TARGETS } from "../targets.ts";
import type { Context } from "./context.ts";
import { isRestricted } from "./other-generators/read.ts";
import { pluginFlag } from "./plugin-options.ts";
import { anyOf, oneOfValues, type Schema } from "./schema.ts";

function takesNumbers(declared: Enum, { options }: Context): boolean {
  return !options.enums_as_strings_only && !pluginFlag(declared, "enum", "enums_as_strings_only");
}

export function takesAnyNumber(declared: Enum, context: Context): boolean {
  return context.options.lenient_scalars && isOpen(declared) && takesNumbers(declared, context);
}

export function usesConstants(declared: Enum, { options }: Context): boolean {
  if (TARGETS[options.target].decides.enums_as_constants) return false;
  return options.enums_as_constants || pluginFlag(declared, "enum", "enums_as_constants");
}

export function valueName(declared: Enum, { name }: EnumValue, { options }: Context): string {
  const trims = options.enums_trim_prefix || pluginFlag(declared, "enum", "enums_trim_prefix");
  if (!trims || TARGETS[options.target].decides.enums_trim_prefix) return name;
  const rest = stripEnumPrefix(declared.name, name);
  // COLOURED does not start with the word COLOUR.
  return name.endsWith(`_${rest}`) ? rest : name;
}

export function namesOf(declared: Enum, value: EnumValue, context: Context): string[] {
  const custom = customValueName(value);
  return [...(custom === undefined ? [] : [custom]), valueName(declared, value, context)];
}

/** An enum with no value at all would be no schema, so one that hides them all keeps them. */
function visibleValues({ values }: Enum, { options }: Context): EnumValue[] {
  const visible = options.openapi_annotations ? values.filter((value) => !isRestricted(value)) : values;
  return visible.length > 0 ? visible : values;
}

/** Every spelling of these numbers. */
export function enumAmong(declared: Enum, numbers: readonly number[], context: Context): Schema {
  const wanted = new Set(numbers);
  const values = visibleValues(declared, context).filter(({ number }) => wanted.has(number));
  const bare = takesAnyNumber(declared, context)
    ? numbers
    : takesNumbers(declared, context)
      ? values.map(({ number }) => number)
      : [];
  return oneOfValues([...values.flatMap((value) => namesOf(declared, value, context)), ...bare]);
}

export function enumSchema(declared: Enum, asConstants: boolean, context: Context): Schema {
  const values = visibleValues(declared, context);
  const byName = new Map(
    values.flatMap((value) => namesOf(declared, value, context).map((name) => [name, value] as const)),
  );
  if (declared.values.some((value) => valueName(declared, value, context) !== value.name)) {
    context.note(
      "trimmed-prefix",
      "Protobuf parsers reject enum names without their prefix, so this schema does not describe ProtoJSON.",
      placeOf(declared),
    );
  }
  const names = [...byName.keys()];
  const declaredNumbers = takesNumbers(declared, context)
    ? [...new Set(values.map(({ number }) => number))]
    : [];
  const anyNumber: Schema | undefined = takesAnyNumber(declared, context)
    ? { type: "integer", minimum: INT32.min, maximum: INT32.max }
    : undefined;
  if (asConstants) {
    const constants = [...byName].map(
      ([name, value]): Schema => ({
        const: name,
        source: value,
        deprecated: optionFlag(value.options, "deprecated") || undefined,
      }),
    );
    return {
      oneOf:
        declaredNumbers.length > 0
          ? [...constants, anyNumber ?? { type: "integer", enum: declaredNumbers }]
          : constants,
    };
  }
  if (anyNumber) return anyOf([{ enum: names }, anyNumber]);
  return declaredNumbers.length > 0
    ? { enum: [...names, ...declaredNumbers] }
    : { type: "string", enum: names };
}
