import { readFileSync } from "node:fs";
import { join } from "node:path";
import { create, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { expect, test } from "vitest";
import { file_buf_validate_validate as rules } from "../../node_modules/@bufbuild/protovalidate/dist/esm/gen/buf/validate/validate_pb.js";
import { isDescriptorSet } from "../../src/engine/index.ts";
import { buf } from "../judges/buf.ts";
import { protoc } from "../judges/protoc.ts";
import { twinschema } from "../support/commands.ts";
import { withFolder, writeFiles } from "../support/files.ts";

const FILES = {
  "a.proto": `syntax = "proto3";
    import "buf/validate/validate.proto";
    // Café
    message A {
      string name = 1 [(buf.validate.field).string.min_len = 3, deprecated = true];
      optional int64 big = 2 [(buf.validate.field).int64.lt = 9007199254740993];
      oneof pick { string x = 3; A y = 4; }
      map<string, bytes> more = 5 [(buf.validate.field).map.max_pairs = 2];
    }`,
  "rules.binpb": toBinary(
    FileDescriptorSetSchema,
    create(FileDescriptorSetSchema, {
      file: [...rules.dependencies, rules].map(({ proto, dependencies }) => ({
        ...proto,
        dependency: dependencies.map((file) => file.proto.name),
      })),
    }),
  ),
  "p.json": '{"name": "ab"}',
};

test("a JSON image gives what the binary one gives, custom options included", { tags: ["protoc"] }, () =>
  withFolder(FILES, (cwd) => {
    const flags = ["--descriptor_set_in=rules.binpb", "--include_imports", "--include_source_info"];
    expect(protoc([...flags, "-I.", "-oset.binpb", "a.proto"], { cwd }).stderr).toBe("");
    for (const name of ["image.json", "image.binpb"]) buf(["build", "set.binpb", "-o", name], { cwd });
    const json = readFileSync(join(cwd, "image.json"), "utf8");
    writeFiles(cwd, { "wide.json": Buffer.from(`\ufeff${json}`, "utf16le"), "cut.json": json.slice(0, -9) });
    const convert = (name) => twinschema(["to-schema", name], { cwd });

    const { stdout, stderr } = convert("image.binpb");
    expect(stdout).toMatch(/Café.*"minLength": 3/s);
    expect(convert("image.json")).toMatchObject({ status: 0, stdout, stderr });
    expect(convert("wide.json").stdout).toBe(stdout);
    expect(convert("cut.json")).toMatchObject({ status: 1, stderr: expect.stringContaining("cut off") });
    expect(twinschema(["validate", "--against", "image.json", "p.json"], { cwd }).stdout).toContain(
      "1 rule is broken",
    );
  }),
);

test("data that merely lists .proto files is no image", () => {
  expect(isDescriptorSet(Buffer.from('{"file": [{"name": "a.proto", "size": 3}]}'))).toBe(false);
});
