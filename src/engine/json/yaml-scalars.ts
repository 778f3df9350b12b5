// What an unquoted or tagged scalar stands for: https://yaml.org/spec/1.2.2/#103-core-schema and https://yaml.org/type/

import type { Primitive } from "./tree.ts";

export interface ScalarForm {
  tag: "null" | "bool" | "int" | "float";
  pattern: RegExp;
  read(source: string): Primitive;
}

/** Reads the digits alone, without their sign and underscores. */
const signed = (read: (digits: string) => number) => (source: string) =>
  (source.startsWith("-") ? -1 : 1) * read(source.replace(/^[+-]|_/g, ""));

const base60 = signed((digits) => digits.split(":").reduce((sum, part) => sum * 60 + Number(part), 0));

const IN_BOTH: readonly ScalarForm[] = [
  { tag: "null", pattern: /^(?:~|null|Null|NULL)?$/, read: () => null },
  { tag: "bool", pattern: /^(?:true|True|TRUE)$/, read: () => true },
  { tag: "bool", pattern: /^(?:false|False|FALSE)$/, read: () => false },
  { tag: "float", pattern: /^[+-]?\.(?:inf|Inf|INF)$/, read: signed(() => Infinity) },
  { tag: "float", pattern: /^\.(?:nan|NaN|NAN)$/, read: () => NaN },
];

export const CORE_FORMS: readonly ScalarForm[] = [
  ...IN_BOTH,
  { tag: "int", pattern: /^(?:[+-]?\d+|0o[0-7]+|0x[\da-fA-F]+)$/, read: Number },
  { tag: "float", pattern: /^[+-]?(?:\.\d+|\d+(?:\.\d*|(?=[eE])))(?:[eE][+-]?\d+)?$/, read: Number },
];

/** For a document under `%YAML 1.1`. */
export const OLD_FORMS: readonly ScalarForm[] = [
  ...IN_BOTH,
  { tag: "bool", pattern: /^(?:y|Y|yes|Yes|YES|on|On|ON)$/, read: () => true },
  { tag: "bool", pattern: /^(?:n|N|no|No|NO|off|Off|OFF)$/, read: () => false },
  { tag: "int", pattern: /^[+-]?0[0-7_]+$/, read: signed((digits) => Number.parseInt(digits, 8)) },
  { tag: "int", pattern: /^[+-]?(?:\d[\d_]*|0b[01_]+|0x[\da-fA-F_]+)$/, read: signed(Number) },
  { tag: "int", pattern: /^[+-]?\d[\d_]*(?::[0-5]?\d)+$/, read: base60 },
  {
    tag: "float",
    pattern: /^[+-]?(?=\.?\d)(?:\d[\d_]*)?(?:\.[\d_]*|(?=[eE]))(?:[eE][+-]?\d+)?$/,
    read: signed(Number),
  },
  { tag: "float", pattern: /^[+-]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*$/, read: base60 },
];

export const STANDARD_TAG = "tag:yaml.org,2002:";

/** Spares most strings the patterns. */
const MAY_HAVE_FORM = /^(?:[\d+.~-]|[A-Za-z]{0,5}$)/;

/** A scalar that does not fit its tag, or has an unknown one, stays a string. */
export function scalarValue(
  source: string,
  tag: string | undefined,
  forms: readonly ScalarForm[],
): Primitive {
  if (!MAY_HAVE_FORM.test(source)) return source;
  const form = forms.find((one) => (!tag || tag === STANDARD_TAG + one.tag) && one.pattern.test(source));
  return form ? form.read(source) : source;
}
