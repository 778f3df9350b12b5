import { describe, expect, test } from "vitest";
import { compileProto, typesIn } from "../../../src/engine/index.ts";
import { OPTION_MESSAGES, STANDARD_OPTIONS } from "../../../src/engine/proto/check/standard-options.ts";
import { BROKEN, BROKEN_ELSEWHERE, ODD } from "../../inputs/proto-sources.ts";
import { factsFromModel, factsFromProtoc } from "../../judges/descriptors.ts";
import { descriptorSet, protoc } from "../../judges/protoc.ts";
import {
  applyFix,
  codesOf,
  convert,
  lineOf,
  must,
  PROTO3,
  sources,
  textAt,
  validatorOf,
} from "../../support/engine.ts";
import { withFolder } from "../../support/files.ts";

const asFiles = (source) => (typeof source === "string" ? { "a.proto": source } : source);
const runProtoc = (source) =>
  withFolder(asFiles(source), (cwd) => protoc(["-oout.binpb", "a.proto"], { cwd }));
const errorsOf = async (source) =>
  (await compileProto(sources(source))).diagnostics.filter(({ severity }) => severity === "error");

describe("the sources that protoc judges below", () => {
  test.each(Object.entries({ ...BROKEN, ...BROKEN_ELSEWHERE }))("are refused: %s", async (_, source) => {
    expect(await errorsOf(source)).not.toEqual([]);
  });

  test.each(Object.entries(ODD))("are accepted: %s", async (_, source) => {
    expect(await errorsOf(source)).toEqual([]);
  });
});

describe("with protoc as the judge", { tags: ["protoc"] }, () => {
  test.each(Object.entries(BROKEN))("rejects on protoc's line: %s", async (_, source) => {
    const { status, stderr } = await runProtoc(source);
    expect(status).toBe(1);
    const theirs = [...stderr.matchAll(/^(\w+\.proto:\d+):\d+: (?!warning)/gm)].map(([, place]) => place);
    const ours = (await errorsOf(source)).map(
      (error) => `${error.file}:${lineOf(asFiles(source)[error.file], error)}`,
    );
    expect(
      ours.filter((place) => theirs.includes(place)),
      `${ours} against ${stderr}`,
    ).not.toEqual([]);
  });

  test.each(Object.entries(BROKEN_ELSEWHERE))("rejects at the fault itself: %s", async (_, source) => {
    expect((await runProtoc(source)).status).toBe(1);
    expect((await errorsOf(source))[0].span).toBeDefined();
  });

  test.each(Object.entries(ODD))(
    "accepts, with protoc's names, types and comments: %s",
    async (_, source) => {
      const set = await descriptorSet(asFiles(source), [], ["a.proto"]);
      expect(factsFromModel(must(await compileProto(sources(source))).inputs[0])).toEqual(
        factsFromProtoc(set, "a.proto"),
      );
    },
  );
});

test("the table of standard options is descriptor.proto's", async () => {
  const model = must(await compileProto(sources(`${PROTO3}import "google/protobuf/descriptor.proto";`)));
  for (const [target, name] of Object.entries(OPTION_MESSAGES)) {
    const declared = model.types
      .get(`google.protobuf.${name}`)
      .fields.map((field) => field.name)
      .filter((field) => !/^(features|uninterpreted_option)$/.test(field));
    const ours = [...STANDARD_OPTIONS[target].keys()].filter(
      (option) => !/^(json_name|default)$/.test(option),
    );
    expect(ours.sort(), name).toEqual(declared.sort());
  }
});

describe("errors", () => {
  test("several come in one run, each on its own text", async () => {
    const text = `${PROTO3}message A {\n  strng a = 1;\n  int32 = 2;\n  int32 c = 1;\n}\nenum E { X = 1; }`;
    expect((await errorsOf(text)).map((error) => textAt(text, error))).toEqual(["strng", "=", "1", "1"]);
  });

  test.each([
    "message A { strng a = 1; }",
    "message Address {} message A { Adress a = 1; }",
    "message A { int32 a = 1\n int32 b = 2; }",
    "message A { int32 a = 1; int32 b = 1; }",
    "message A { required int32 a = 1; }",
    "message A { int32 a = 1 [depreciated = true]; }",
  ])("the fix satisfies protoc: %s", { tags: ["protoc"] }, async (body) => {
    const [error] = await errorsOf(PROTO3 + body);
    expect((await runProtoc(applyFix(PROTO3 + body, error.fix))).stderr).toBe("");
  });

  test("a broken input does not stop a sound one", async () => {
    const model = must(
      await compileProto(sources({ "a.proto": `${PROTO3}message A {`, "b.proto": `${PROTO3}message B {}` })),
    );
    expect(model.inputs.flatMap((file) => typesIn(file)).map(({ name }) => name)).toEqual(["B"]);
  });
});

describe("fragments", () => {
  test.each([
    ["no-syntax", "message A { string a = 1; }"],
    ["no-syntax", "message A { optional string a = 1 [default = 'x']; }"],
    ["implied-import", `${PROTO3}message A { google.protobuf.Timestamp a = 1; }`],
    ["markdown-fence", `Here it is:\n\`\`\`proto\n${PROTO3}message A { string a = 1; }\n\`\`\`\nEnjoy!`],
    ["typography", "syntax = “proto3”;\nmessage\u00a0A { string a = 1; }"],
  ])("%s is a warning whose fix satisfies protoc", { tags: ["protoc"] }, async (code, text) => {
    const { texts, diagnostics } = await convert(text);
    expect(diagnostics).toMatchObject([{ severity: "warning", code }]);
    expect(Object.keys(JSON.parse(texts["A.json"]).properties)).toEqual(["a"]);
    expect((await runProtoc(applyFix(text, diagnostics[0].fix))).stderr).toBe("");
  });

  test("the types of a missing import accept any value", async () => {
    const text = `${PROTO3}import "x/y.proto";\nmessage A { x.Y y = 1; repeated x.Y many = 2; }`;
    const result = await convert(text);
    expect(codesOf(result)).toEqual(["missing-import", "unresolved-type"]);
    expect(result.diagnostics[0].fix).toMatchObject({ kind: "add-file", path: "x/y.proto" });
    const validate = await validatorOf(text);
    expect([{ y: 1, many: ["a", {}] }, { many: 1 }].map((payload) => validate(payload))).toEqual([
      true,
      false,
    ]);
  });
});
