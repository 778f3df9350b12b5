import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { twinschema } from "../support/commands.ts";
import { PROTO3 } from "../support/engine.ts";
import { withFolder } from "../support/files.ts";

const object = (properties) => ({ type: "object", properties });

test("a $ref is read from disk only below the current folder, the input's folder or an -I", () =>
  withFolder(
    {
      "work/up.json": JSON.stringify(object({ a: { $ref: "../outside/n.json" } })),
      "work/linked.json": JSON.stringify(object({ a: { $ref: "link.json" } })),
      "work/bare.json": JSON.stringify(object({ a: { $ref: "n.json" } })),
      "outside/n.json": '{"type": "boolean"}',
      "outside/main.json": JSON.stringify(object({ a: { $ref: "n.json" } })),
    },
    (folder) => {
      symlinkSync(join(folder, "outside/n.json"), join(folder, "work/link.json"));
      const run = (line) => twinschema(["to-proto", ...line.split(" ")], { cwd: join(folder, "work") });
      for (const line of ["up.json", "linked.json"])
        expect(run(line)).toMatchObject({
          stdout: expect.stringContaining("Value a"),
          stderr: expect.stringContaining("is not read"),
        });
      for (const line of [
        "-I ../outside up.json",
        "-I ../outside bare.json",
        "--with ../outside/n.json up.json",
        "../outside/main.json",
      ])
        expect(run(line).stdout, line).toContain("bool a");
    },
  ));

test.each([
  ["the import lines", {}, "api/shop/v1/money.proto"],
  [
    "buf.yaml",
    { "buf.yaml": "version: v2\nmodules:\n  - path: api\n  - path: vendor\n" },
    "vendor/shop/v1/money.proto",
  ],
  [
    "buf.work.yaml",
    { "buf.work.yaml": "version: v1\ndirectories: [api, vendor]\n" },
    "vendor/shop/v1/money.proto",
  ],
])("without -I, an import's root comes from %s", (_, config, path) =>
  withFolder(
    {
      ...config,
      "api/shop/v1/cart.proto": `${PROTO3}import "shop/v1/money.proto"; message Cart { Money total = 1; }`,
      [path]: `${PROTO3}message Money { int32 cents = 1; }`,
    },
    (cwd) => {
      const run = (...flags) =>
        twinschema(["to-schema", "--strict", ...flags, "api/shop/v1/cart.proto"], { cwd });
      expect([run().stdout.includes("cents"), run().status, run("-I.").status]).toEqual([true, 0, 1]);
    },
  ),
);

test("validate has one line for a missing import, however often it is used, and --each takes a list", () =>
  withFolder(
    { "a.proto": `${PROTO3}import "x.proto"; message M { X x = 1; Y y = 2; int32 n = 3; }` },
    (cwd) => {
      const run = (...flags) =>
        twinschema(["validate", "--against", "a.proto", ...flags, "-"], {
          cwd,
          input: '[{"n": 1}, {"n": true}]',
        });
      expect(run().stderr).toMatch(
        /^a\.proto:2:8: warning: .*\n.*error: Expected an object.*\n.*--each.*\n$/,
      );
      expect(run("--each")).toMatchObject({
        status: 1,
        stdout: expect.stringContaining("1 of 2 records are valid"),
        stderr: expect.stringContaining("(record 2, at n)"),
      });
    },
  ));
