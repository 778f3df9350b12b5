import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { filesIn, twinschema } from "../support/commands.ts";
import { withFolder } from "../support/files.ts";

const TREE = {
  "protos/shop/a.proto":
    'syntax = "proto3";\nimport "shop/b.proto";\nimport "c.proto";\nmessage A { B b = 1; C c = 2; }',
  "protos/shop/b.proto": 'syntax = "proto3";\nmessage B { bool on = 1; }',
  "protos/c.proto": 'syntax = "proto3";\nmessage C {}',
  "c.proto": "not the one that is meant",
  "protos/node_modules/x.proto": "broken",
  "protos/.cache/x.proto": "broken",
  "protos/README.md": "broken",
  "schemas/order.json": '{"type": "object", "properties": {"b": {"$ref": "https://example.com/part"}}}',
  "schemas/more/part.yaml": "$id: https://example.com/part\ntype: object\nproperties: {on: {type: boolean}}",
  "data/z.json": '{"b": {"on": 3}}',
  "data/a/y.jsonl": '{"b": {"on": true}}',
  "data/notes.txt": "broken",
  "empty/notes.txt": "nothing",
};

const run = (line) => withFolder(TREE, (cwd) => twinschema(line.split(" "), { cwd }));

test.each([
  ["to-schema protos", ["A.json", "B.json", "C.json"], /^$/],
  ["to-proto schemas", ["order.proto", "part.proto"], /^.*both declare example.v1.Part.*\n$/],
])("%s converts each fitting file once, whatever the links", (line, outputs, said) =>
  withFolder(TREE, (cwd) => {
    symlinkSync("..", join(cwd, "protos/shop/loop"));
    symlinkSync("nowhere", join(cwd, "protos/gone.proto"));
    symlinkSync("order.json", join(cwd, "schemas/alias.json"));
    expect(twinschema([...line.split(" "), "-o", "out"], { cwd })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(said),
    });
    expect(Object.keys(filesIn(join(cwd, "out"))).sort()).toEqual(outputs);
  }),
);

test.each(["--against protos --message A", "--against schemas/order.json --with schemas"])(
  "validate %s checks a folder of payloads in order",
  async (flags) => {
    expect((await run(`validate ${flags} data`)).stdout).toMatch(
      /^data\/a\/y.jsonl: valid.*\ndata\/z.json: invalid.*\n$/,
    );
  },
);

test("a folder serves --with, and --against where it has one schema", async () => {
  expect((await run("to-proto schemas/order.json --with schemas")).stdout).toContain("bool on");
  expect((await run("validate --against schemas/more data/z.json")).stdout).toContain(
    "against schemas/more/part.yaml",
  );
  expect(await run("validate --against schemas data")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("several schemas"),
  });
});

test.each([
  "to-schema empty",
  "to-proto empty",
  "validate --against empty data",
  "validate --against protos --message A empty",
])("%s says that the folder has nothing", async (line) => {
  expect(await run(line)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^empty: error: This folder has no /),
  });
});

const common = (pack, type) => `syntax = "proto3"; package ${pack}; message Meta { ${type} y = 1; }`;
const user = (pack) =>
  `syntax = "proto3"; package ${pack}; import "common.proto"; message In${pack} { Meta m = 1; }`;
const TWINS = {
  "a/a.proto": user("a"),
  "a/common.proto": common("a", "string"),
  "b/b.proto": user("b"),
  "b/common.proto": common("b", "bool"),
  "lone/b.proto": user("b"),
  "p.json": '{"m": {"y": true}}',
};

test.each([
  "--against b/b.proto --with a",
  "--against a --with b",
  "--against b --with a",
  "--against lone/b.proto --with b/common.proto",
])("an import is the file of its own folder: %s", (flags) =>
  withFolder(TWINS, (cwd) => {
    const { stdout, stderr } = twinschema(`validate ${flags} --message Inb p.json`.split(" "), { cwd });
    expect(stdout, stderr).toMatch(/^p.json: valid/);
  }),
);

test("a folder can be named by its import path", async () => {
  expect((await run("to-schema -I protos shop")).stdout).toContain('"title": "A"');
});

test("a file that the schema refers to is no payload of its folder", () =>
  withFolder(
    {
      "d/s.json": '{"$ref": "defs.json"}',
      "d/defs.json": '{"required": ["a"], "type": "object"}',
      "d/p.json": '{"a": 1}',
    },
    (cwd) => {
      const { status, stdout } = twinschema(["validate", "--against", "d/s.json", "d"], { cwd });
      expect([status, stdout.match(/^\S+/gm)]).toEqual([0, ["d/p.json:"]]);
    },
  ));

test("a folder for --previous holds each output's earlier version", () => {
  const schema = '{"type": "object", "properties": {"a": {"type": "string"}}}';
  const old = 'syntax = "proto3"; message Kept { optional string a = 7; }';
  return withFolder({ "s/kept.json": schema, "s/added.json": schema, "out/kept.proto": old }, (cwd) => {
    const { stderr } = twinschema(["to-proto", "s", "--previous", "out", "-o", "out"], { cwd });
    expect(stderr).toMatch(/^s\/added.json:1:1: warning: There is no out\/added.proto.*\n$/);
    expect(filesIn(join(cwd, "out"))).toEqual({
      "added.proto": expect.stringContaining("a = 1;"),
      "kept.proto": expect.stringContaining("a = 7;"),
    });
  });
});
