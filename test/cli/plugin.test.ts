import { describe, expect, test } from "vitest";
import { EVERYTHING } from "../inputs/everything.ts";
import { throughBuf, throughProtoc } from "../support/commands.ts";
import { convert, PROTO3 } from "../support/engine.ts";
import { withFolder } from "../support/files.ts";

describe("the plugin", { tags: ["protoc"] }, () => {
  const run = (files, parameters, extra) =>
    withFolder(files, (folder) => throughProtoc([folder], Object.keys(files), parameters, extra));

  test("is classic by default, joins its options, and warns of an unknown one", async () => {
    const { files, stderr } = await run({ "a.proto": EVERYTHING }, "debug", [
      "--jsonschema_opt=enforce_oneof",
      "--jsonschema_opt=json_feildnames",
    ]);
    expect(files).toEqual((await convert(EVERYTHING, "target=classic,enforce_oneof")).texts);
    expect(stderr).toMatch(/warning: .*Did you mean "json_fieldnames".*note: Loaded/s);
  });

  test.each([
    'edition = "2024"; message M { int32 n = 1 [default = 3]; M m = 2 [features.field_presence = LEGACY_REQUIRED, features.message_encoding = DELIMITED]; }',
    'syntax = "proto2"; message M { optional bytes b = 1 [default = "\\0\\"\'"]; optional float f = 2 [default = 0.1]; // t\n repeated group G = 3 {} extensions 9 to max; } extend M { optional double x_y = 9 [default = -inf]; }',
  ])("gives what the text gives for %s", async (text) => {
    const list = "target=2020-12,annotate,lenient_scalars";
    expect((await run({ "a.proto": text }, list)).files).toEqual((await convert(text, list)).texts);
  });

  test("reports errors in its response", async () => {
    const { status, stderr } = await run(
      { "a.proto": `${PROTO3}package a; message M {}`, "b.proto": `${PROTO3}package b; message M {}` },
      "",
    );
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^--jsonschema_out: b\.proto: .*prefix_schema_files_with_package/),
    ]);
  });
});

test.each(["target=tool", "target=editor,expand_any", "target=openapi"])(
  "%s is the same through protoc",
  { tags: ["protoc"] },
  async (list) => {
    const { texts } = await convert(EVERYTHING, list);
    const { files } = await withFolder({ "a.proto": EVERYTHING }, (folder) =>
      throughProtoc([folder], ["a.proto"], list),
    );
    expect(files).toEqual(texts);
  },
);

describe("under buf generate", () => {
  test("the plugin joins its options", async () => {
    expect(await throughBuf({ "a.proto": EVERYTHING }, ["target=draft-07", "json_fieldnames"])).toEqual({
      stderr: "",
      files: (await convert(EVERYTHING, "target=draft-07,json_fieldnames")).texts,
    });
  });

  // protoc reads this edition only from version 36.
  test("the plugin gives what the text gives for edition 2026", async () => {
    const text =
      'edition = "2026"; import "google/protobuf/json_enumvalue_options.proto"; enum E { E_ZERO = 0 [(pb.enumvalue.json).string = "none"]; }';
    const list = "target=2020-12,annotate,lenient_scalars";
    expect((await throughBuf({ "a.proto": text }, list)).files).toEqual((await convert(text, list)).texts);
  });
});
