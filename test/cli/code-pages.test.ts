import { expect, test } from "vitest";
import { encode, protoWith } from "../inputs/legacy-bytes.ts";
import { throughProtoc, twinschema } from "../support/commands.ts";
import { withFolder } from "../support/files.ts";

const run = (files, ...args) => withFolder(files, (cwd) => twinschema(args, { cwd }));

const IMPORTER = 'syntax = "proto3";\nimport "b.proto";\nmessage A { B b = 1; }';
const REFERRER = '{"type": "object", "properties": {"b": {"$ref": "b.json"}}}';
const described = (text) =>
  `{"type": "object", "description": "${text}", "properties": {"s": {"type": "string"}}}`;

test("an import and a referenced file are detected, even with a backslash inside a character", async () => {
  expect(
    await run(
      { "a.proto": IMPORTER, "b.proto": encode(protoWith("用户名称", "B"), "gbk") },
      "to-schema",
      "a.proto",
    ),
  ).toMatchObject({
    stdout: expect.stringContaining("用户名称"),
    stderr: expect.stringMatching(/^b.proto:1:1: note: .*GBK.*--encoding/),
  });
  expect(
    await run(
      { "a.json": REFERRER, "b.json": encode(described("ソート順を表示する"), "sjis") },
      "to-proto",
      "a.json",
    ),
  ).toMatchObject({ status: 0, stdout: expect.stringContaining("ソート順を表示する") });
});

test("--encoding holds for imports, references and payloads, and a bad one is wrong usage", async () => {
  const files = {
    "a.proto": IMPORTER,
    "b.proto": encode(protoWith("名前", "B"), "euc-jp"),
    "a.json": REFERRER,
    "b.json": encode(described("名前"), "euc-jp"),
    "rule.json": '{"type": "object", "properties": {"s": {"const": "名前"}}}',
    "p.json": encode('{"s": "名前"}', "euc-jp"),
  };
  const read = { status: 0, stdout: expect.stringContaining("名前"), stderr: "" };
  expect(await run(files, "to-schema", "--encoding=euc-jp", "a.proto")).toMatchObject(read);
  expect(await run(files, "to-proto", "--encoding=euc-jp", "a.json")).toMatchObject(read);
  const validate = (name) => run(files, "validate", `--encoding=${name}`, "--against=rule.json", "p.json");
  expect([(await validate("euc-jp")).status, (await validate("gbk")).status]).toEqual([0, 1]);
  expect(await validate("klingon")).toMatchObject({ status: 2, stderr: expect.stringContaining("klingon") });
});

test("the plugin warns of comments that are not UTF-8", { tags: ["protoc"] }, () =>
  withFolder(
    { "a.proto": encode(protoWith("用户名称"), "gbk"), "b.proto": protoWith("用户名称") },
    async (root) => {
      const warnings = async (path) => (await throughProtoc([root], [path], "target=2020-12")).stderr;
      expect([await warnings("a.proto"), await warnings("b.proto")]).toEqual([
        expect.stringMatching(/^a.proto: warning: Some comments are not UTF-8/),
        "",
      ]);
    },
  ),
);
