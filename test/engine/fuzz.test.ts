/** @module-tag slow */
import fc from "fast-check";
import { expect, test } from "vitest";
import { EXAMPLES } from "../../src/app/examples/examples.ts";
import { compileProto, toProto, toSchemas } from "../../src/engine/index.ts";
import { EVERYTHING } from "../inputs/everything.ts";
import { ODD } from "../inputs/proto-sources.ts";
import { RULE_CASES, ruleSource } from "../inputs/rule-cases.ts";
import { bufImage } from "../judges/buf.ts";
import { ACCEPTS, asFile, checkerOf, convert, optionsOf, sources } from "../support/engine.ts";

const RUNS = Number(process.env.FUZZ_RUNS ?? 1500);
const PIECES = [
  ..."{}[]()<>;,.:=\"'\\/*-&#|\n\0é“",
  "/*",
  "//",
  "```",
  "\ud83d",
  "0x",
  "-1",
  "1e999",
  "99999999999999999999",
  "null",
  "true",
  "[]",
  "{}",
  '""',
  " message ",
  " option ",
  " repeated ",
  " map<",
  '"$ref"',
  '"#"',
  '"type"',
  '"items"',
  '"allOf"',
  '"enum"',
  "__proto__",
];

/** One of `texts` with a few tokens deleted, replaced or swapped, or cut short. */
function mutationsOf(texts) {
  const step = fc.tuple(
    fc.constantFrom("delete", "insert", "replace", "copy", "copy", "cut"),
    fc.nat(),
    fc.nat(),
    fc.constantFrom(...PIECES),
  );
  return fc
    .tuple(fc.constantFrom(...texts), fc.array(fc.noBias(step), { minLength: 1, maxLength: 3 }))
    .map(([text, steps]) => {
      const tokens = text.match(/"[^"\n]*"|\w+|\s+|./gs);
      for (const [kind, at, from, piece] of steps) {
        const index = at % Math.max(tokens.length, 1);
        const alike = tokens.filter(
          (token) =>
            /^["\w]/.exec(token)?.[0].replace(/\w/, "a") ===
            /^["\w]/.exec(tokens[index])?.[0].replace(/\w/, "a"),
        );
        const inserted = {
          delete: [],
          cut: [],
          insert: [piece],
          replace: [piece],
          copy: [alike[from % alike.length] ?? ""],
        }[kind];
        tokens.splice(index, kind === "cut" ? tokens.length : Number(kind !== "insert"), ...inserted);
      }
      return tokens.join("");
    });
}

function expectSpansWithin(text, diagnostics, mappings = []) {
  const places = diagnostics.flatMap((found) => [
    found,
    ...(found.repeats ?? []),
    ...(found.fix?.edits ?? []),
  ]);
  const spans = [
    ...places.filter(({ file }) => !file?.startsWith("google/")).map(({ span }) => span),
    ...mappings.filter(({ file }) => !file.startsWith("google/")).map(({ source }) => source),
  ];
  expect(
    spans.filter((span) => span && !(span.start >= 0 && span.start <= span.end && span.end <= text.length)),
  ).toEqual([]);
}

const examples = (direction) =>
  EXAMPLES.filter((example) => example.direction === direction).flatMap(({ files }) => Object.values(files));

test("mutated protos give JSON or an error, with every span inside the text", async () => {
  const texts = [
    EVERYTHING,
    ...examples("to-schema"),
    ...Object.values(ODD).filter((text) => typeof text === "string"),
    ...RULE_CASES.map(({ body }) => ruleSource(body)),
  ];
  await fc.assert(
    fc.asyncProperty(
      mutationsOf(texts),
      fc.constantFrom(
        "target=classic,allow_null_values",
        `${ACCEPTS},annotate`,
        "target=draft-07,all_fields_required",
      ),
      async (text, list) => {
        const { value: model, diagnostics } = await compileProto(sources(text));
        const { value: outputs = [], diagnostics: more = [] } = model
          ? toSchemas(model, optionsOf(list))
          : {};
        expect(model !== undefined || diagnostics.some(({ severity }) => severity === "error")).toBe(true);
        for (const output of outputs) JSON.parse(output.text());
        expectSpansWithin(text, [...diagnostics, ...more], outputs[0]?.sourceMap());
      },
    ),
    { seed: 1, numRuns: RUNS },
  );
});

test("mutated schemas give a proto that compiles, or an error in the schema", async () => {
  const texts = [
    ...examples("to-proto"),
    (await convert(EVERYTHING, `${ACCEPTS},annotate`)).texts["Reading.json"],
  ];
  await fc.assert(
    fc.asyncProperty(mutationsOf(texts), fc.boolean(), fc.boolean(), async (text, keep_json, rules) => {
      const { value, diagnostics } = await toProto({ schema: asFile(text), options: { keep_json, rules } });
      expect(diagnostics.filter(({ code }) => code === "bad-output")).toEqual([]);
      expectSpansWithin(text, diagnostics, value?.sourceMap());
    }),
    { seed: 1, numRuns: RUNS },
  );
});

test("mutated payloads get a report", async () => {
  const checker = await checkerOf(EVERYTHING, ACCEPTS);
  await fc.assert(
    fc.asyncProperty(
      mutationsOf([(await checker.sample()).value, "probe:\n  last: &a {ratio: 1}\nprevious: *a\n"]),
      async (text) => {
        expectSpansWithin(text, (await checker.check(asFile(text))).diagnostics);
      },
    ),
    { seed: 1, numRuns: RUNS },
  );
});

test("a damaged descriptor set gives JSON or an error", async () => {
  const set = await bufImage({
    "a.proto": ODD.groups + ODD["odd defaults"].replace(/.*\n/, "").replace("M", "N"),
  });
  await fc.assert(
    fc.asyncProperty(fc.noBias(fc.nat(400)), fc.noBias(fc.nat(255)), async (at, byte) => {
      const { value: model, diagnostics } = await compileProto([
        { path: "set", bytes: Uint8Array.from(set).fill(byte, at, at + 1) },
      ]);
      expect(model !== undefined || diagnostics.length > 0).toBe(true);
      for (const output of (model && toSchemas(model).value) ?? []) {
        JSON.parse(output.text());
        expect(output.name).toMatch(/^[\w.]+$/);
      }
    }),
    { seed: 1, numRuns: RUNS / 3 },
  );
});
