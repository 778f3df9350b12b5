const SIGNS = new Map(
  Object.entries({
    "+": "plus",
    "<": "lt",
    ">": "gt",
    "=": "eq",
    "!": "not",
    "*": "star",
    "#": "hash",
    "-": "minus",
    "/": "slash",
    ".": "dot",
    "~": "tilde",
    "^": "caret",
    "%": "percent",
    "&": "and",
    "|": "or",
    "@": "at",
    $: "dollar",
    _: "underscore",
    ",": "comma",
    ";": "semicolon",
    ":": "colon",
    "?": "question",
  }),
);
const LETTERS = new Map(
  Object.entries({
    ß: "ss",
    æ: "ae",
    Æ: "Ae",
    ø: "o",
    Ø: "O",
    œ: "oe",
    Œ: "Oe",
    ł: "l",
    Ł: "L",
    đ: "d",
    Đ: "D",
    þ: "th",
    ı: "i",
  }),
);

/** Long enough for any name that a person chose; a title may be a whole sentence. */
const MOST_WORDS = 12;

/** The ASCII words of any text. Signs are spelt out where they are all there is, or tell `c` from `c++`. */
function words(text: string): string[] {
  const latin = text
    .slice(0, 200)
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^ -~]/g, (letter) => LETTERS.get(letter) ?? " ");
  const spelt = latin.replace(
    /[A-Za-z\d]/.test(latin) ? /[+<>=]|^-(?=\d)|#$/g : /\S/g,
    (sign) => ` ${SIGNS.get(sign) ?? ""} `,
  );
  return (
    spelt.match(/[A-Z]{2,}s(?![a-z])|[A-Z]?[a-z][a-z\d]*|[A-Z][A-Z\d]*(?![a-z])|\d[a-z\d]*/g) ?? []
  ).slice(0, MOST_WORDS);
}

export function snakeCase(text: string, fallback: string): string {
  const name = words(text).join("_").toLowerCase();
  return /^[a-z]/.test(name) ? name : name ? `${fallback}_${name}` : fallback;
}

export function pascalCase(text: string, fallback: string): string {
  if (/^[A-Z][A-Za-z\d]{0,99}$/.test(text)) return text;
  const name = words(text)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1).toLowerCase())
    .join("");
  return /^[A-Z]/.test(name) ? name : fallback + name;
}

function constantCase(text: string): string {
  return words(text).join("_").toUpperCase();
}

/** The prefix that `buf lint` wants on an enum's values. */
export function valuePrefix(enumName: string): string {
  return `${enumName.replace(/(?<=[a-z])(?=[A-Z])|(?<=[^_])(?=[A-Z][a-z])/g, "_").toUpperCase()}_`;
}

/** The name for one item of a list or map. */
export function singular(name: string): string {
  if (/[^aeiou]ies$/.test(name) && !/(ser|spec|mov|cook)ies$/i.test(name)) return name.replace(/ies$/, "y");
  if (/(ss|x|ch|sh|[Ss]tatus|[Aa]lias)es$/.test(name) && !/aches$/.test(name)) return name.slice(0, -2);
  return /[a-z]{2}s$/.test(name) && !/(ss|us|is|as|ics|ies|[Nn]ews)$/.test(name)
    ? name.slice(0, -1)
    : `${name}Item`;
}

/** The first of `name`, `name2`, `name3`… that is free. `counters` saves counting up from 2 each time. */
export function firstFree(
  name: string,
  joiner: string,
  isFree: (candidate: string) => boolean,
  counters: Map<string, number>,
): string {
  let candidate = name;
  let count = counters.get(name) ?? 1;
  while (!isFree(candidate)) candidate = `${name}${joiner}${++count}`;
  counters.set(name, count);
  return candidate;
}

export function protoFileName(inputPath: string): string {
  return `${snakeCase(stemOf(inputPath), "schema")}.proto`;
}

export function stemOf(path: string): string {
  return path.replace(/^.*[/\\]/s, "").replace(/\.(jsonc?|jsonl|ya?ml|txt)$/i, "");
}

export function prefixedValue(text: string, prefix: string): string {
  const name = constantCase(text) || (text === "" ? "EMPTY" : "VALUE");
  return name.startsWith(prefix) ? name : prefix + name;
}

export function plural(name: string): string {
  if (/[^aeiou]y$/.test(name)) return name.replace(/y$/, "ies");
  if (/(ss|us|x|ch|sh)$/.test(name)) return `${name}es`;
  return name.endsWith("s") ? name : `${name}s`;
}

/** The names that say a value's spelling well enough, but for its case. Under any other it gets a `Was` comment. */
export function plainValueNames(text: string, prefix: string): string[] {
  const capitals = prefix + text.toUpperCase();
  return constantCase(text) === text.toUpperCase() ? [text, capitals] : [text];
}

export function isSentence(text: string): boolean {
  const count = text.trim().split(/\s+/).length;
  return count > 7 || (count > 3 && /[.!?]\s*$/.test(text));
}
