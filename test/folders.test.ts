import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { filesIn, twinschema } from "./commands.ts";
import { withFolder } from "./judges.ts";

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
  ["to-schema protos", ["A.json", "B.json", "C.json"]],
  ["to-proto schemas", ["order.proto", "part.proto"]],
])("%s converts each fitting file once, whatever the links", (line, outputs) =>
  withFolder(TREE, (cwd) => {
    symlinkSync("..", join(cwd, "protos/shop/loop"));
    symlinkSync("nowhere", join(cwd, "protos/gone.proto"));
    symlinkSync("order.json", join(cwd, "schemas/alias.json"));
    expect(twinschema([...line.split(" "), "-o", "out"], { cwd })).toMatchObject({ status: 0, stderr: "" });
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
  "validate --against protos empty",
])("%s says that the folder has nothing", async (line) => {
  expect(await run(line)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^empty: error: This folder has no /),
  });
});
