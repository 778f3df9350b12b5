import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { buf, bufImage } from "../../judges/buf.ts";
import { asFile, checkerOf, PROTO3 } from "../../support/engine.ts";
import { withFolder } from "../../support/files.ts";

const any = (type, rest = "") => `{"@type": "type.googleapis.com/${type}"${rest}}`;
const words = (text) => text.split(" ");
const INTEGERS = words(
  '0 -0 1 -1 1.0 1.5 1e2 1e-1 2147483647 2147483648 -2147483648 -2147483649 4294967295 4294967296 9007199254740993 9223372036854775807 9223372036854775808 -9223372036854775808 18446744073709551615 18446744073709551616 "1" "-1" "01" "+1" "1.0" "1.5" "1e2" "100e-2" "1e40" "0x1" "" "4294967295" "9223372036854775808" "-9223372036854775809"',
);
const FLOATS = words(
  '0 -0 0.1 1e-60 3.4028235e38 3.5e38 1e308 1e999 "1.5" "1e999" "NaN" "nan" "Infinity" "-Infinity" "inf" ".5" "1." ""',
);
const STRINGS = words(String.raw`"" "a" "é😀" "\ud800" "\u0000"`);

/** Each type with JSON near its edges, on both sides. */
const VALUES = {
  ...Object.fromEntries(
    words(
      "int32 sint32 sfixed32 uint32 fixed32 int64 sint64 sfixed64 uint64 fixed64 .Int64Value .UInt32Value",
    ).map((type) => [type, INTEGERS]),
  ),
  float: FLOATS,
  double: FLOATS,
  ".FloatValue": FLOATS,
  bool: words('true false "true" 0'),
  string: STRINGS,
  ".StringValue": STRINGS,
  bytes: words('"" "YQ==" "YQ" "YQ=" "Y" "+/+/" "-_-_" "+-AA" "é"'),
  Colour: words('"RED" "NONE" 1 7 -1 1.5 2147483648'),
  ".Timestamp": words(
    '"2024-02-29T00:00:00Z" "2023-02-29T00:00:00Z" "2024-04-31T00:00:00Z" "1969-12-31T23:59:59.5Z" "2024-01-01T00:00:00.123456789+05:30" "2024-01-01T00:00:00.1234567890Z" "2024-01-01t00:00:00z" "2024-01-01T24:00:00Z" "2024-01-01T00:00:60Z" "2024-01-01T00:00:00" "0001-01-01T00:00:00Z" "0001-01-01T00:00:00+01:00" "9999-12-31T23:59:59Z" "9999-12-31T23:00:00-02:00"',
  ),
  ".Duration": words(
    '"0s" "1.5s" "-0.5s" "-1.000000001s" "1.0000000001s" "315576000000s" "315576000001s" "1" "1m" "s"',
  ),
  ".FieldMask": words('"" "a" "fooBar.b,c" "foo_bar" "a,,b" "a." "1a"'),
  ".Struct": words(String.raw`{"a":[1,"b",null,{"c":true}]} {"\ud800":1} {"a":1e999}`),
  ".Value": words(String.raw`-0 1e999 "NaN" ["\ud800"] [[],{}] false`),
  ".ListValue": words("[null] [[1],{}]"),
  ".Empty": [],
  ".Any": [
    any("p.Inner", ', "small_number": 1'),
    any("p.Inner", ', "smallNumber": "x"'),
    any("p.Inner", ', "left": 1, "right": 1'),
    any("p.Colour"),
    any("google.protobuf.Duration", ', "value": "1s"'),
    any("google.protobuf.Duration", ', "value": 1'),
    any("google.protobuf.Duration"),
    any("google.protobuf.Empty"),
    any("google.protobuf.Any", `, "value": ${any("p.Inner", ', "left": true')}`),
    '{"@type": 1}',
    '{"@type": ""}',
  ],
  Inner: [
    '{"small_number": 1}',
    '{"smallNumber": 1, "small_number": 1}',
    '{"small_number": 1, "small_number": 2}',
    '{"left": 0}',
    '{"left": 1, "right": 1}',
    '{"left": null, "right": 1}',
  ],
};
const OF_ANY_TYPE = words("null true 1 [] {}");
const KEYS = {
  string: words(String.raw`k \ud800`),
  bool: words("true True"),
  int32: words("-1 007 1.0 2147483648 x"),
  uint64: words("18446744073709551615 -1"),
};

const FIELDS = Object.entries(VALUES)
  .flatMap(([name, values], index) => {
    const type = name.replace(/^\./, "google.protobuf.");
    const [keyType, keys] = Object.entries(KEYS)[index % 4];
    const all = [...values, ...OF_ANY_TYPE];
    return [
      { type, values: all },
      { type: `repeated ${type}`, values: [...all.map((value) => `[${value}]`), "1", "[]"] },
      {
        type: `map<${keyType}, ${type}>`,
        values: [
          ...all.map((value, at) => `{"${keys[at % 3 ? 0 : (at / 3) % keys.length]}": ${value}}`),
          "[]",
        ],
      },
    ];
  })
  .map((field, index) => ({ ...field, keys: [`field_${index}_x`, `field${index}X`] }));

const IMPORTS = words("any duration empty field_mask struct timestamp wrappers").map(
  (name) => `import "google/protobuf/${name}.proto";`,
);
const PROTO = `${PROTO3}package p; ${IMPORTS.join("")}
message All { ${FIELDS.map(({ type, keys }, index) => `${type} ${keys[0]} = ${index + 1};`).join("\n")} }
message Inner { int32 small_number = 1; oneof side { int32 left = 2; int32 right = 3; } }
enum Colour { NONE = 0; RED = 1; }`;

/** Go sets a bit in a NaN that other languages leave clear. */
const [GO_NAN, NAN] = ["010000000000f87f", "000000000000f87f"];

const member = fc.constantFrom(...FIELDS).chain(({ keys, values }) =>
  fc.record({
    field: fc.constant(keys[0]),
    key: fc.constantFrom(...keys),
    value: fc.constantFrom(...values),
  }),
);
const objectOf = (members) => `{${members.map(({ key, value }) => `"${key}": ${value}`).join(", ")}}`;

test("a payload has a fault in just the fields that buf rejects, and the rest gives buf's bytes", {
  tags: ["slow"],
}, async () => {
  const checker = await checkerOf(PROTO);
  const image = await bufImage({ "a.proto": PROTO });
  await withFolder({}, async (cwd) => {
    writeFileSync(join(cwd, "set.binpb"), image);
    const convert = (members) =>
      buf(["convert", "set.binpb", "--type", "p.All", "--from", "-#format=json", "--to", "-#format=binpb"], {
        cwd,
        input: Buffer.from(objectOf(members)),
        encoding: "buffer",
      });
    await fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(member, { selector: ({ field }) => field, minLength: 1, maxLength: 6 }),
        async (members) => {
          const { diagnostics, protobuf } = await checker.check(asFile(objectOf(members)));
          const errors = diagnostics.filter(({ severity }) => severity === "error");
          // Under its JSON name a field is unknown to the schema, so only the parser speaks of it.
          const hidden = members.map((one) => ({
            ...one,
            key: FIELDS.find(({ keys }) => keys[0] === one.field).keys[1],
          }));
          const report = await checker.check(asFile(objectOf(hidden)));
          const hasError = (found, { key }) =>
            found.some(({ severity, path }) => severity === "error" && path?.startsWith(key));
          const sound = hidden.filter((one) => !hasError(report.diagnostics, one));
          for (const [index, one] of hidden.entries()) {
            if (sound.includes(one)) continue;
            expect(convert([one]).status, `buf takes ${objectOf([one])}`).not.toBe(0);
            expect(hasError(errors, members[index])).toBe(true);
          }
          const isSound = sound.length === members.length;
          expect([report.verdict, protobuf.parses]).toEqual([isSound ? "valid" : "invalid", isSound]);
          const { stdout, stderr } = convert(sound);
          expect(`${stderr}`).toBe("");
          expect((await checker.check(asFile(objectOf(sound)))).wire.hex).toBe(
            stdout.toString("hex").replaceAll(GO_NAN, NAN),
          );
        },
      ),
      { seed: 18, numRuns: Number(process.env.FUZZ_RUNS ?? 60) },
    );
  });
});

test("protovalidate can read every payload that the parser takes", async () => {
  const checker = await checkerOf(
    PROTO.replace(
      "message All {",
      'import "buf/validate/validate.proto"; message All { string name = 999 [(buf.validate.field).string.max_len = 1];',
    ),
  );
  const lines = FIELDS.flatMap(({ keys, values }) => values.map((value) => `{"${keys[1]}": ${value}}`));
  const { count, passedCount, isComplete, diagnostics } = await checker.check(asFile(lines.join("\n")));
  expect(diagnostics.filter(({ code }) => code === "incomplete")).toEqual([]);
  expect({ count, isComplete }).toEqual({ count: lines.length, isComplete: true });
  expect(passedCount).toBeGreaterThan(500);
});
