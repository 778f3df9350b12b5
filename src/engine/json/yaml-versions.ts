// We read YAML 1.2. Many readers still follow 1.1, which gives other values to some plain scalars: https://yaml.org/type/

import type { Primitive } from "./tree.ts";

/** 1.1 also has `y` and `n`, which most of its readers leave as strings. */
const BOOLEAN = /^(?:(yes|Yes|YES|on|On|ON)|no|No|NO|off|Off|OFF)$/;
const DECIMAL = /^(?:0|[1-9][\d_]*|(?:\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][+-]\d+)?)$/;
const BASE_60 = /^(?:[1-9][\d_]*(?::[0-5]?\d)+|\d[\d_]*(?::[0-5]?\d)+\.[\d_]*)$/;

function numberIn(text: string): number | undefined {
  const digits = text.replaceAll("_", "");
  if (DECIMAL.test(text) || /^0(?:b[01_]+|x[\da-fA-F_]+)$/.test(text)) return Number(digits);
  if (/^0[0-7_]+$/.test(text)) return Number.parseInt(digits, 8);
  return BASE_60.test(text) ? digits.split(":").reduce((sum, part) => sum * 60 + Number(part), 0) : undefined;
}

function asVersion11(source: string, value: Primitive): Primitive {
  const boolean = BOOLEAN.exec(source);
  if (boolean) return boolean[1] !== undefined;
  if (!/^[+-]?\.?\d/.test(source)) return value;
  const number = numberIn(source.replace(/^[+-]/, ""));
  if (number === undefined || Number.isNaN(number)) return source;
  return source.startsWith("-") ? -number : number;
}

/** The warning for a plain scalar that the two versions read differently. */
export function versionWarning(source: string, value: Primitive): string | undefined {
  const old = asVersion11(source, value);
  if (old === value) return undefined;
  const inWords = (one: Primitive) => (typeof one === "string" ? `the string "${one}"` : `${one}`);
  const remedy = typeof value === "string" ? "Put it in quotes" : "Write it in plain decimal digits";
  return `YAML 1.2 reads ${source} as ${inWords(value)}, which is what is checked, but YAML 1.1 reads it as ${inWords(old)}. ${remedy} to make them agree.`;
}
