import { child, itemsAt, type JsonNode, numberAt, stringAt } from "../../json/tree.ts";
import { ownFormOf } from "../../json-schema/own-forms.ts";
import { KIND, type Summary } from "../../json-schema/summary.ts";
import { ADDRESS_FORMS } from "../../patterns/addresses.ts";
import { MOST_REPEATS } from "../../patterns/re2-limits.ts";
import { textFor } from "./pattern.ts";

const BY_FORMAT = new Map(
  Object.entries({
    "date-time": "2024-01-15T09:30:00Z",
    date: "2024-01-15",
    time: "09:30:00Z",
    duration: "PT1H30M",
    email: "user@example.com",
    "idn-email": "user@example.com",
    hostname: "api.example.com",
    "idn-hostname": "api.example.com",
    iri: "https://example.com/docs",
    "iri-reference": "https://example.com/docs",
    ipv4: "192.0.2.10",
    ipv6: "2001:db8::10",
    uri: "https://example.com/docs",
    "uri-reference": "https://example.com/docs",
    url: "https://example.com/docs",
    uuid: "3f2b8c1e-7a54-4d09-9b6e-2c8d5e1f0a47",
    "json-pointer": "/items/0",
    binary: "SGVsbG8=",
    byte: "SGVsbG8=",
    int64: "1001",
    uint64: "1001",
  }),
);

const BY_NAME: [RegExp, string][] = [
  [/e_?mail/, "user@example.com"],
  [/(url|uri|link|website|homepage)s?$/, "https://example.com/docs"],
  [/uuid/, BY_FORMAT.get("uuid") ?? ""],
  [/(^|_)ids?$/, "a1b2c3"],
  [/phone/, "+1 202 555 0123"],
  [/currency/, "EUR"],
  [/country|region/, "NL"],
  [/city/, "Utrecht"],
  [/street|address/, "12 Canal Street"],
  [/(zip|postal|post)_?code/, "3511 AB"],
  [/lang|locale/, "en"],
  [/host/, "api.example.com"],
  [/version/, "1.2.0"],
  [/path|file/, "docs/readme.md"],
  [/colou?r/, "#3366cc"],
  [/sku/, "MUG-0042"],
  [/description|comment|note|message|text|summary|body/, "A short piece of text."],
  [/(date|time|_at)$/, "2024-01-15T09:30:00Z"],
];

const NUMBERS_BY_NAME: [RegExp, number][] = [
  [/port/, 8080],
  [/year/, 2024],
  [/(^|_)age$/, 36],
  [/lat(itude)?$/, 52.09],
  [/(lon|lng)(gitude)?$/, 5.12],
  [/price|amount|cost|total/, 19.99],
  [/count|quantity|size/, 2],
];

/** Values worth trying for a scalar, the most lifelike first. `labels` name the definitions that the schema refers to. */
export function* scalarCandidates(
  kind: number,
  summary: Summary,
  name: string,
  labels: readonly string[],
): Generator<unknown> {
  const nodes = [...summary.nodes, ...summary.branchNodes];
  const words = name.replace(/(?<=[a-z])(?=[A-Z])/g, "_").toLowerCase();
  if (kind === KIND.boolean) yield* [true, false];
  else if (kind === KIND.string) yield* strings(nodes, words, labels);
  else {
    const named = NUMBERS_BY_NAME.find(([pattern]) => pattern.test(words))?.[1];
    const [min, max] = [summary.min, summary.max];
    const steps = nodes
      .flatMap((node) => numberAt(node, "multipleOf") ?? [])
      .flatMap((step) => [step, step * Math.ceil(min / step), step * (Math.ceil(min / step) + 1)]);
    const edges = nodes.flatMap((node) =>
      ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"].flatMap(
        (keyword) => numberAt(node, keyword) ?? [],
      ),
    );
    const middles = edges.flatMap((edge) =>
      edges
        .filter((other) => other > edge)
        .slice(0, 2)
        .map((other) => (edge + other) / 2),
    );
    const all = [
      named ?? (kind === KIND.integer ? 3 : 1.5),
      1,
      2,
      4,
      5,
      7,
      ...steps,
      ...edges.filter((edge) => Math.abs(edge) < 2e9).flatMap((edge) => [edge + 1, edge - 1, edge]),
      ...middles,
      min,
      max,
      0,
      -1,
    ];
    yield* all.filter(Number.isFinite).map((value) => (kind === KIND.integer ? Math.round(value) : value));
  }
}

function* strings(nodes: readonly JsonNode[], words: string, labels: readonly string[]): Generator<string> {
  const keyword = (name: string) => [...new Set(nodes.flatMap((node) => stringAt(node, name) ?? []))];
  const least = nodes.reduce(
    (most, node) => Math.max(most, Math.min(numberAt(node, "minLength") ?? 0, 100_000)),
    0,
  );
  const most = nodes.reduce(
    (fewest, node) => Math.min(fewest, numberAt(node, "maxLength") ?? Infinity),
    Infinity,
  );
  const encodings = keyword("contentEncoding").includes("base64") ? ["byte"] : [];
  const own = nodes.map((node) => ownFormOf(node)?.sample).filter((sample) => typeof sample === "string");
  const hinted = [...labels, ...keyword("format"), ...encodings].flatMap(
    (label) => BY_FORMAT.get(label) ?? [],
  );
  const patterns = keyword("pattern");
  const addresses = Object.values(ADDRESS_FORMS).filter(({ pattern }) => patterns.includes(pattern));
  const known = [...own, ...hinted, ...addresses.map(({ sample }) => sample)];
  const plain =
    BY_NAME.find(([pattern]) => pattern.test(words))?.[1] ?? `example ${words.replaceAll("_", " ")}`.trim();
  const fit = (text: string) => text.padEnd(least, "x").slice(0, most);
  yield* [...known, fit(plain), ...(patterns.length > 0 ? ["1.5s", "1001"] : [])];
  // Several patterns are usually a prefix, a part and a suffix.
  const place = (pattern: string) => Number(pattern.endsWith("$")) - Number(pattern.startsWith("^"));
  for (const variant of [0, 1, 2, 3]) {
    for (const repeats of new Set([4, 1, 0, least, Math.ceil(least / 2), 8, 12])) {
      const parts = patterns
        .toSorted((a, b) => place(a) - place(b))
        .map((pattern) => textFor(pattern, repeats, variant));
      const [first = "", ...rest] = parts;
      const tail = rest.join("");
      yield* [
        ...parts,
        fit(first),
        first.padStart(least, "x"),
        first.padEnd(least - tail.length, "x") + tail,
        ...known.flatMap((text) => [first + text, text + first]),
      ];
    }
  }
  // Base64 of each length, for bytes with a length rule.
  const counts = patterns.map((pattern) => Number(/^\^(?:\(\?:)?\[\^=\]\{(\d{1,5})/.exec(pattern)?.[1]));
  for (const letters of least > MOST_REPEATS ? [...counts, least] : counts) {
    if (letters >= 0)
      yield "QUJD"
        .repeat(letters / 4 + 1)
        .slice(0, letters)
        .padEnd(Math.ceil(letters / 4) * 4, "=");
  }
  for (const count of [2, 3, 4, 5, 6, 7, 8, 9])
    yield* [
      fit(`${count} ${plain}`),
      `${count}`,
      ...known.map((text) => text.replace(/\d(?=\D*$)|(?=@)/, `${count}`)),
    ];
}

/** The values that the schema itself offers. Those that mean "not set" make a poor sample. */
export function offeredValues({ nodes, branchNodes }: Summary): JsonNode[] {
  const offered = [...nodes, ...branchNodes].flatMap((node) => [
    ...itemsAt(node, "examples"),
    child(node, "example"),
    child(node, "const"),
    ...itemsAt(node, "enum"),
    child(node, "default"),
  ]);
  const isDull = (node: JsonNode) =>
    node.kind === "scalar"
      ? node.value === null || /(UNSPECIFIED|UNKNOWN|^NaN|Infinity)$/.test(`${node.value}`)
      : node.end - node.start <= 2;
  return offered.filter((node) => node !== undefined).filter((node) => !isDull(node));
}
