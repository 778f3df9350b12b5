import { join } from "node:path";
import { expect, test } from "vitest";
import { filesIn, twinschema } from "../../support/commands.ts";
import { ROOT, withFolder } from "../../support/files.ts";

const folderOf = (name) => join(ROOT, "test/cases/verdicts", name);
const run = (name, line, input) => twinschema(line.split(" "), { cwd: folderOf(name), input });

/** The folder, what follows `validate --against`, the exit code, the verdict, what is said, and any standard input. */
const VALIDATIONS = [
  [
    "unchecked-rules",
    "booking.proto bad.json",
    1,
    /^bad\.json: invalid; .*4 rules are broken; checked against hotel\.v1\.Booking\n$/,
    /^.*1:11: error: .*2023-11-14.*\(at arrive\)\n.*60s \(at hold\)\n.*IPv4 prefix \(at network\)\n.*1:1: error: leave must be after arrive\n$/,
  ],
  [
    "misspelt-rule",
    "tag.proto p.json",
    0,
    /: incomplete; /,
    /tag\.proto:4:49: warning: .*Did you mean "max_len"/,
  ],
  ["misspelt-rule", "tag.proto -", 0, /: valid; /, /^tag\.proto:4:49: warning: .*\n$/, "{}"],
  [
    "predefined-rule",
    "note.proto -",
    1,
    /1 rule is broken/,
    /size\(\) < 20.*\(at text\)/,
    `{"text": "${"x".repeat(20)}"}`,
  ],
  ["predefined-rule", "note.proto --strict -", 0, /: valid; .*the rules hold/, /^$/, '{"text": "x"}'],
  [
    "format-edges",
    "link.proto accepted.json",
    1,
    /the schema accepts it; 2 rules are broken/,
    /valid URI \(at url\)/,
  ],
  ["format-edges", "link.proto rejected.json", 1, /the rules hold/, /formats more strictly/],
  [
    "format-edges",
    "link.proto plain.json",
    1,
    /1 rule is broken/,
    /^plain\.json:1:9: error: must be a valid email address \(at mail\)\n$/,
  ],
  [
    "any-unknown-type",
    "host.proto p.json",
    0,
    /: incomplete; .*not checked: settings/,
    /warning: .*cache\.Settings/,
  ],
  ["any-unknown-type", "host.proto --strict p.json", 1, /: incomplete; /, /warning/],
  [
    "any-unknown-type",
    "host.proto --with cache.proto p.json",
    0,
    /: valid; protobuf parses it if it ignores unknown keys/,
    /p\.json:1:59: .*"max_entries"/,
  ],
  [
    "any-wrong-inside",
    "box.proto p.json",
    1,
    /: invalid; protobuf rejects it/,
    /p\.json:1:56: .*whole number.*\(at item\.size\)/,
  ],
  ["import-root", "proto/shop/v1/cart.proto p.json", 1, /: invalid/, /^p\.json:1:10: error: .*\n$/],
  [
    "import-root",
    "proto/shop/v1/cart.proto --with proto/shop/v1/money.proto p.json",
    1,
    /: invalid/,
    /\(at total\)/,
  ],
  ["split-schema", "load.json bad.json", 1, /: invalid/, /^bad\.json:1:19: error: .*\(at crate\.label\)\n$/],
  [
    "same-base-name",
    "order.json -",
    1,
    /: invalid/,
    /^.*error: .*\(at ship\.street\)\n.*warning: .*unknown keys.*\(at bill\.street\)\n$/,
    '{"bill": {"street": 1}, "ship": {"street": 1}}',
  ],
  ["same-base-name", "orders/schema.json -", 0, /: incomplete; /, /cannot be reached/, '{"payer": {"n": 1}}'],
  ["referenced-file", "main.json -", 1, /: invalid/, /"name" is missing.*\(at p\.name\)/, '{"p": {}}'],
  [
    "referenced-file",
    "load.yaml -",
    1,
    /: invalid/,
    /\(at crate\.label\)\n.*\(at kg\)/,
    '{"crate": {}, "kg": "x"}',
  ],
  ["referenced-file", "api.yaml -", 1, /: invalid/, /\(at pet\.name\)/, '{"pet": {"name": 1}}'],
  ["data-or-schema", "schema.json -", 1, /: invalid/, /^.*"id" is missing.*\n/, "{}"],
  ["data-or-schema", "schema.json p.json", 0, /: valid/, /^(?!.*inferred)/s],
  ["data-or-schema", "data.json --opt input=data p.json", 1, /: invalid/, /inferred/],
  ["mixed-drafts", "main.json -", 1, /: invalid/, /"z" is not allowed/, '{"a": {"z": 1}}'],
  [
    "dynamic-ref",
    "s.json good.json bad.json",
    1,
    /good\.json: valid.*\nbad\.json: invalid/,
    /\(at kids\[0\]\)/,
  ],
  ["multiple-of", "s.json p.json q.json", 1, /p\.json: valid.*\nq\.json: invalid/, /multiple of 10000000000/],
  ["openapi-example-id", "api.json p.json", 0, /: valid; .*against User/, /^$/],
  ["openapi-example-id", "file.json p.json", 0, /: valid; /, /"file" is not valid JSON Schema/],
  ["openapi-example-id", "num.json -", 1, /: invalid; /, /greater than 0/, '{"n": 0}'],
  ["nullable-allof", "api.yaml p.json", 0, /: valid; protobuf parses it/, /^$/],
  ["which-schema", "api.yaml p.json", 0, /checked against Lid/, /fit Crate better than Lid/],
  ["which-schema", "api.yaml --message Crate p.json", 1, /: invalid; .*against Crate/, /^.*\(at a\)\n$/],
  ["which-schema", "api.yaml --message Ids -", 0, /: valid; checked against Ids/, /^$/, '["a"]'],
  [
    "any-type-lookup",
    "app/config.proto --with plugins misspelt-type.json",
    0,
    /: incomplete; /,
    /Did you mean "plugins.cache.Cache"/,
  ],
  ["any-type-lookup", "app/config.proto -I . p.json", 0, /: incomplete; /, /--with/],
  [
    "any-type-lookup",
    "app/config.proto --with plugins p.json",
    1,
    /: invalid; /,
    /error: .*\(at plugin\.slots\)/,
  ],
  ["format-url", "schema.json p.json", 0, /: valid; /, /^$/],
  [
    "pgv-inside-any",
    "host.proto p.json",
    1,
    /: invalid; .*2 rules are broken/,
    /\(at settings\.label\)\n.*\(at settings\.size\)/,
  ],
  [
    "re2-pattern-backtracks",
    "post.proto post.json",
    1,
    /: invalid; .*1 rule is broken/,
    /does not match regex pattern/,
  ],
  [
    "valid-but-rejected",
    "order.proto json-names.json",
    1,
    /: invalid; /,
    /1:15: error: .*\(at itemCount\)\n.*1:35: error: .*\(at giftWrap\)/,
  ],
  [
    "valid-but-rejected",
    "order.proto in-any.json",
    1,
    /: invalid; /,
    /error: .*\(at extra\.percent\)\n.*Turn on expand_any/,
  ],
  [
    "valid-but-rejected",
    "order.proto --preset prints -",
    1,
    /: invalid; /,
    /"item_count" is not allowed/,
    '{"item_count": 1}',
  ],
  [
    "valid-but-rejected",
    "order.proto --preset accepts --strict --message Order -",
    0,
    /: valid; /,
    /^$/,
    '{"itemCount": "1"}',
  ],
  [
    "valid-but-rejected",
    "order.proto -",
    1,
    /: invalid; /,
    /“What protobuf accepts” \(--preset accepts\)/,
    '{"item_count": "1", "gift_wrap": null}',
  ],
  ["x-nullable", "api.yaml --message Crate p.json", 0, /: valid; /, /^$/],
  ["yaml-1-1-scalars", "schema.json mode.yaml", 1, /: invalid; /, /1:7: warning: .*YAML 1.1 reads it as 420/],
  [
    "yaml-1-1-scalars",
    "schema.json country.yaml",
    0,
    /: valid; /,
    /1:10: warning: .*YAML 1.1 reads it as false/,
  ],
];

test.each(VALIDATIONS)("%s: validate --against %s", (name, line, status, verdict, said, input) => {
  expect(run(name, `validate --against ${line}`, input)).toMatchObject({
    status,
    stdout: expect.stringMatching(verdict),
    stderr: expect.stringMatching(said),
  });
});

test("misspelt-rule: validate gives the warning of to-schema", () => {
  const { stderr } = run("misspelt-rule", "to-schema tag.proto");
  expect([stderr, run("misspelt-rule", "validate --against tag.proto p.json").stderr]).toEqual([
    expect.stringContaining("maxlen"),
    expect.stringContaining(stderr),
  ]);
});

test("predefined-rule: it converts without validate.proto", () => {
  expect(run("predefined-rule", "to-schema --strict note.proto").status).toBe(0);
});

test("same-base-name: each file gives its own message", () => {
  expect(run("same-base-name", "to-proto --strict order.json").stdout).toMatch(/iban[\s\S]*street/);
});

test("referenced-file: files that are given too are still no data", () =>
  withFolder({}, (out) => {
    const { status, stderr } = run(
      "referenced-file",
      `to-proto -o ${out} main.json req.json load.yaml models.yaml api.yaml common.yaml`,
    );
    expect([status, stderr]).toEqual([0, expect.not.stringContaining("inferred")]);
    expect(filesIn(out)).toMatchObject({
      "models.proto": expect.stringContaining("message Crate {\n  string label = 1;"),
      "common.proto": expect.stringContaining("message Pet {\n  optional string name = 1;"),
    });
  }));

test("data-or-schema: input= settles it", () => {
  expect(run("data-or-schema", "to-proto --opt input=data data.json").stdout).toContain("int32 price");
  expect(run("data-or-schema", "to-proto --opt input=schema schema.json").stdout).not.toContain("required");
});

test("x-nullable: the field is optional", () => {
  expect(run("x-nullable", "to-proto --opt rules api.yaml").stdout).toContain("optional string label = 1");
});

test.each([
  {
    name: "valid-but-rejected",
    preset: "to-schema order.proto --preset prints",
    options: "json_fieldnames,enforce_oneof,disallow_additional_properties",
  },
  {
    name: "valid-but-rejected",
    preset: "to-schema order.proto --preset prints --opt json_fieldnames=false,bundle",
    options: "enforce_oneof,disallow_additional_properties,bundle",
  },
  { name: "x-nullable", preset: "to-proto api.yaml --preset grpc", options: "services,tidy,rules" },
])("$preset means $options", ({ name, preset, options }) => {
  const command = preset.replace(/ --preset.*/, "");
  const { stdout } = run(name, preset);
  expect(stdout).toBe(run(name, `${command} --opt ${options}`).stdout);
  expect(stdout).not.toBe(run(name, command).stdout);
});

test("a preset of the other direction is wrong usage", () => {
  expect(run("x-nullable", "to-proto api.yaml --preset accepts")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--preset takes "grpc" or "keep-json" here'),
  });
});
