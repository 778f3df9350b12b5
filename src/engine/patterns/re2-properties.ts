import type { AST } from "@eslint-community/regexpp";

/** Every Go knows the general categories by their short names. */
const CATEGORIES = new Map(
  `L Letter, Lu Uppercase_Letter, Ll Lowercase_Letter, Lt Titlecase_Letter, Lm Modifier_Letter, Lo Other_Letter,
  M Mark Combining_Mark, Mn Nonspacing_Mark, Mc Spacing_Mark, Me Enclosing_Mark,
  N Number, Nd Decimal_Number digit, Nl Letter_Number, No Other_Number,
  P Punctuation punct, Pc Connector_Punctuation, Pd Dash_Punctuation, Ps Open_Punctuation, Pe Close_Punctuation,
  Pi Initial_Punctuation, Pf Final_Punctuation, Po Other_Punctuation,
  S Symbol, Sm Math_Symbol, Sc Currency_Symbol, Sk Modifier_Symbol, So Other_Symbol,
  Z Separator, Zs Space_Separator, Zl Line_Separator, Zp Paragraph_Separator,
  C Other, Cc Control cntrl, Cf Format, Cs Surrogate, Co Private_Use`
    .split(/,\s+/)
    .map((entry) => entry.split(" "))
    .flatMap((names) => names.map((name) => [name, names[0]] as const)),
);

/** The full names that look like the four-letter codes, which Go does not know. */
const SHORT_SCRIPTS = /^(Ahom|Cham|Kawi|Lisu|Miao|Modi|Newa|Thai|Toto)$/;
/** Those that came after Unicode 15, which many a Go still has, and the names that stand for no script. */
const UNKNOWN_SCRIPTS = new Set(
  `Beria_Erfe Garay Gurung_Khema Jurchen Kirat_Rai Ol_Onal Proto_Cuneiform Sidetic Sunuwar Tai_Yo Todhri
  Tolong_Siki Tulu_Tigalari Katakana_Or_Hiragana Unknown`.split(/\s+/),
);

/** What Go calls the property in a `\p{…}`, if it has it. */
export function re2Property({ key, value }: AST.UnicodePropertyCharacterSet): string | undefined {
  if (value === null) return key === "Any" ? key : undefined;
  if (key === "General_Category" || key === "gc") return CATEGORIES.get(value);
  if (key !== "Script" && key !== "sc") return undefined;
  const isCode = value.length === 4 && !SHORT_SCRIPTS.test(value);
  return isCode || UNKNOWN_SCRIPTS.has(value) ? undefined : value;
}
