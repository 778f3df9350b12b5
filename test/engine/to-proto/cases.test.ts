import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fromJson, toJson } from "@bufbuild/protobuf";
import { describe, expect, test } from "vitest";
import { checkerForSchema } from "../../../src/engine/index.ts";
import { javaClashes, rpcsOf } from "../../judges/api-checks.ts";
import { breakingChanges, googleApiFiles, lintFindings, registryOf } from "../../judges/buf.ts";
import { javaFor } from "../../judges/protoc.ts";
import { asFile, code, codesOf, convert, must, protoFor, warningsOf } from "../../support/engine.ts";
import { ROOT } from "../../support/files.ts";

const read = (path) => readFileSync(join(ROOT, "test/cases/to-proto", path), "utf8");
const proto = (path, list, previous) => protoFor(read(path), list, previous && read(previous));
const object = (properties, rest) => ({ type: "object", properties, ...rest });
const STRING = { type: "string" };

async function carried({ text }, name, payload) {
  const type = (await registryOf({ "a.proto": text })).getMessage(`example.v1.${name}`);
  return toJson(type, fromJson(type, JSON.parse(read(payload))));
}

describe("with the previous .proto", () => {
  const later = (folder, ending, list = "") => proto(`${folder}/v2.${ending}`, list, `${folder}/v1.proto`);

  test("each enum value keeps its number", async () => {
    const { text } = await later("enum-numbers-swap", "json");
    expect(text).toMatch(/SORT_NAME = 1;\s+SORT_SIZE = 2;\s+\/\/ Was "-name".\s+SORT_NAME_2 = 3;/);
    expect(text).toMatch(
      /"男".\s+SEAT_VALUE_2 = 1;\s+\/\/ Was "女".\s+SEAT_VALUE = 2;\s+\/\/ Was "他".\s+\w+ = 3;/,
    );
  });

  test("a value that its name alone cannot vouch for gets a new number and a warning", async () => {
    const { text } = await protoFor(object({ a: { enum: ["x", "y"] } }));
    const after = await protoFor(object({ a: { enum: ["X", "x", "y"] } }), "", text);
    expect(code(after.text)).toContain("A_X_2 = 3; A_X_3 = 4; A_Y = 2;");
    expect(warningsOf(after)).toEqual(["number-changed", "number-changed"]);
  });

  test.each(["", "tidy"])("oneof members keep their meaning: %s", async (list) => {
    const after = await later("oneof-numbers-shift", "yaml", list);
    const { fields } = (await registryOf({ "a.proto": after.text })).getMessage("example.v1.Event");
    const meanings = fields.map(({ number, message }) => [number, message.fields[1]?.name]);
    expect(Object.fromEntries(meanings)).toEqual({ 1: "by", 2: "why", 3: undefined, 4: "until" });
    expect(warningsOf(after)).toEqual([]);
  });

  test("a shared type stays where it was, even when its first user has gone", async () => {
    const before = read("shared-type-moves/v1.proto");
    const after = await later("shared-type-moves", "yaml");
    expect(code(after.text)).toContain("message Call { repeated Ticket.Note notes = 1; }");
    expect(code(after.text)).toContain("message Ticket { repeated Note notes = 1; message Note {");
    expect(await breakingChanges(before, after.text, "FILE")).toBe("");
    const last = await protoFor(
      read("shared-type-moves/v2.yaml").replace(/ {2}ticket.*\n/, ""),
      "",
      after.text,
    );
    expect(await breakingChanges(after.text, last.text, "WIRE_JSON")).toBe("");
    expect(code(last.text)).toContain("repeated Ticket.Note notes = 1;");
  });

  test("an inline type that becomes a definition keeps its place", async () => {
    const address = object({ city: STRING, zip: STRING });
    const { text } = await protoFor(object({ home: address }));
    const after = await protoFor(
      object({ home: { $ref: "#/$defs/Address" } }, { $defs: { Address: address } }),
      "",
      text,
    );
    expect([after.text, codesOf(after)]).toEqual([text, ["name-kept"]]);
  });

  test("a key in another spelling is another field, unless the schema has the file's proto names", async () => {
    const { text } = await protoFor(object({ userId: STRING }));
    const respelt = await protoFor(object({ user_id: STRING }), "", text);
    expect([code(respelt.text).includes("reserved 1;"), warningsOf(respelt)]).toEqual([
      true,
      ["number-changed"],
    ]);
    const byHand =
      'syntax = "proto3";\npackage a;\nmessage Thing { sint64 user_id = 7; string full_name = 9; }';
    const { text: back } = await protoFor((await convert(byHand)).texts["Thing.json"], "", byHand);
    expect(await breakingChanges(byHand, back, "WIRE")).toBe("");
  });

  test("file options stay, and go_package wins over its own", async () => {
    const before = `syntax = "proto3"; package a; import "x/opts.proto";
      option go_package = "old"; option java_multiple_files = true; option (x.info) = { tags: ["a", "b"] };
      message Thing { string a = 1; }`;
    const { text } = await protoFor(object({ a: STRING }), 'go_package=new";,java_package=com.a', before);
    expect(code(text)).toContain(
      'import "x/opts.proto"; option go_package = "new\\";"; option java_multiple_files = true; option (x.info) = {tags: "a", tags: "b"}; option java_package = "com.a";',
    );
  });

  test("tidy changes nothing that was there, and its own output outlasts it", async () => {
    for (const path of ["tidy/s.json", "tidy/resp.json", "tidy/colour.json"]) {
      const [plain, tidy] = [await proto(path, ""), await proto(path, "tidy")];
      expect(code((await protoFor(read(path), "tidy", plain.text)).text)).toBe(code(plain.text));
      expect(code((await protoFor(read(path), "", tidy.text)).text)).toBe(code(tidy.text));
    }
  });
});

describe("numbers that the schema gives", () => {
  test("are honoured", async () => {
    const text = code((await proto("given-numbers/api.yaml")).text);
    expect(text.match(/weight = 7; optional int32 height = 1;/g)).toHaveLength(2);
  });

  test("warn where they clash, and a previous number wins", async () => {
    const given = (number, rest) => ({ ...STRING, "x-proto-tag": number, ...rest });
    const clashing = await protoFor(
      object({ a: given(3), b: given(3), c: given(19000), d: given(9, { "x-field-number": 8 }) }),
    );
    expect(code(clashing.text)).toMatch(/a = 3;.* b = 10;.* c = 11;.* d = 9;/);
    expect(warningsOf(clashing)).toEqual(["number-clash", "number-clash", "number-clash"]);
    const after = await protoFor(object({ a: given(4), e: given(9) }), "", clashing.text);
    expect([/ a = 3;.* e = 4;/.test(code(after.text)), warningsOf(after).length]).toEqual([true, 2]);
  });
});

describe("operations", () => {
  const api = (paths, rest) => ({ openapi: "3.0.3", info: { title: "Depot" }, paths, ...rest });
  const rpcs = async ({ text }) =>
    rpcsOf(await registryOf({ "a.proto": text, ...googleApiFiles() }), "a.proto");

  test("are counted in a note that offers services", async () => {
    const [note] = (await proto("operations/api.yaml")).diagnostics;
    expect(note).toMatchObject({
      message: expect.stringMatching(/^One operation/),
      fix: { options: { services: true } },
    });
  });

  test("become rpcs, whose messages check payloads", async () => {
    const result = await proto("operations/api.yaml", "services");
    const [{ method, rule }] = await rpcs(result);
    expect([method.parent.name, method.name, rule.pattern.value, rule.body]).toEqual([
      "DepotService",
      "CreateCrate",
      "/crates",
      "body",
    ]);
    expect(method.output.fields.map(({ name }) => name)).toEqual(["crates", "next"]);
    expect(await lintFindings({ "a.proto": result.text })).toBe("");
    const checker = must(await checkerForSchema(result.input, result.output, "CreateCrateRequest"));
    const verdicts = async (payload) => {
      const { isValid, protobuf } = await checker.check(asFile(payload));
      return [isValid, protobuf.parses];
    };
    expect(await verdicts({ dry: true, body: { label: "a" } })).toEqual([true, true]);
    expect(await verdicts({ body: {} })).toEqual([false, true]);
    expect(await verdicts({ dry: 1, body: { label: "a" } })).toEqual([false, false]);
  });

  test("say what has no place in them", async () => {
    const parameters = ["header", "cookie"].map((location) => ({ name: "k", in: location, schema: STRING }));
    const responses = { 200: { content: { "text/event-stream": {} } } };
    const paths = {
      "/a/{id}.json": { get: { parameters, responses, callbacks: { done: {} } } },
      "/b/{b-id}:cancel": { head: { operationId: "stop */\n}" } },
    };
    const result = await protoFor(api(paths), "services");
    expect((await rpcs(result)).map(({ route, strays }) => [route, strays])).toEqual([
      ["", []],
      ["/b/{b_id}:cancel", []],
    ]);
    expect(result.text).toContain(
      "// Route: GET /a/{id}.json\n  // Headers: k\n  // Cookies: k\n  // Callbacks: done",
    );
    expect(result.text).toContain("returns (google.api.HttpBody)");
    expect(codesOf(result).filter((one) => one === "left-out")).toHaveLength(5);
  });

  test("of Swagger have their forms and files", async () => {
    const parameters = [
      { name: "ids", in: "path", type: "array", items: STRING, required: true },
      { name: "file", in: "formData", type: "file", required: true },
    ];
    const { text } = await protoFor(
      { swagger: "2.0", paths: { "/x/{ids}": { post: { parameters } } } },
      "services",
    );
    expect(code(text)).toContain(
      "{ string ids = 1; PostXByIdsBody body = 2; message PostXByIdsBody { bytes file = 1; }",
    );
  });

  test("keep their names when the document renames them, and clear of the schemas' names", async () => {
    const components = {
      schemas: { GetRequest: object({ a: STRING }), DepotService: object({ a: STRING }) },
    };
    const { text } = await protoFor(
      api({ "/a": { get: { operationId: "get" } } }, { components }),
      "services",
    );
    expect(await lintFindings({ "a.proto": text })).toBe("");
    const renamed = api({ "/a": { get: { operationId: "fetch", tags: ["other"] } } }, { components });
    expect((await protoFor(renamed, "services", text)).text).toBe(text);
  });
});

describe("a base with a discriminator", () => {
  const listing = read("discriminator/api.yaml").replace(
    "required: [kind]",
    "oneOf: [{$ref: '#/components/schemas/Van'}, {$ref: '#/components/schemas/Bike'}]",
  );

  test.each([read("discriminator/api.yaml"), listing])("stands for its subtypes", async (document) => {
    const result = await protoFor(document);
    expect(code(result.text)).toContain("message Vehicle { oneof kind { Van van = 1; Bike bike = 2; } }");
    expect(warningsOf(result)).toEqual([]);
    const trip = await carried(await protoFor(document, "keep_json"), "Trip", "discriminator/trip.json");
    expect(trip).toEqual({ vehicle: { kind: "van", doors: 4 } });
  });

  test("warns when the previous .proto had only the base", async () => {
    const { text } = await protoFor(read("discriminator/api.yaml").replace(/ +discriminator.*\n/, ""));
    const after = await protoFor(read("discriminator/api.yaml"), "", text);
    expect([code(after.text).includes("Van van = 2;"), warningsOf(after)]).toEqual([
      true,
      ["number-changed"],
    ]);
  });
});

test("additionalProperties: {} is a dictionary of anything", async () => {
  expect(
    await carried(await proto("open-object/tool.json", "keep_json"), "Tool", "open-object/p.json"),
  ).toEqual({
    input: { type: "object", extra: 1 },
  });
  expect((await proto("open-object/tool.json")).text).toContain(
    "map<string, google.protobuf.Value> additional_properties",
  );
});

test("times get 64 bits, and other integers do not", async () => {
  expect(
    await carried(await proto("wide-integers/visit.json", "keep_json"), "Visit", "wide-integers/p.json"),
  ).toEqual({
    seen_at_ms: "1700000000123",
    created: "2200000000",
    guests: 2,
  });
  const integer = (rest) => ({ type: "integer", ...rest });
  const properties = {
    expiresAt: integer(),
    t: integer({ description: "Unix time." }),
    timeoutMs: integer(),
    at: integer(),
    madeAt: integer({ format: "int32" }),
  };
  expect((await protoFor(object(properties))).text.match(/int\d+/g)).toEqual([
    "int64",
    "int64",
    "int32",
    "int32",
    "int32",
  ]);
});

test("lookalikes are not taken for our own forms, which are known under any name", async () => {
  expect(
    await carried(await proto("lookalikes/quota.json", "keep_json"), "Quota", "lookalikes/p.json"),
  ).toEqual({ size: "512MB", mode: 1 });
  const source = `syntax = "proto3"; import "google/protobuf/duration.proto";
    message M { google.protobuf.Duration d = 1; E e = 2; } enum E { E_UNSPECIFIED = 0; E_FAR = 50; }`;
  const { text } = await protoFor((await convert(source, "type_names_with_no_package")).texts["M.json"]);
  expect(code(text)).toMatch(/google.protobuf.Duration d = 1;.* E_FAR = 50;/);
});

test("names suit Java", { tags: ["protoc"] }, async () => {
  const schemas = [
    ...["file", "job", "photo"].map((name) => read(`java-names/${name}.json`)),
    object({
      a: { enum: ["x", "y"] },
      aValue: STRING,
      b: object({ c: STRING }),
      bOrBuilder: object({ c: STRING }),
      defaultInstance: STRING,
    }),
  ];
  for (const schema of schemas)
    expect((await javaFor({ "a.proto": (await protoFor(schema)).text })).flatMap(javaClashes)).toEqual([]);
  const refused = 'syntax = "proto3"; message A { string b = 1; int32 b_bytes = 2; message A {} }';
  expect((await javaFor({ "x.proto": refused })).flatMap(javaClashes)).toEqual(
    expect.arrayContaining(["X.A.getBBytes()", "X.A.A"]),
  );
  expect((await protoFor(object({ a: { enum: ["default", "other"] } }), "keep_json")).text).toContain(
    "string a",
  );
});

test("AsyncAPI and CRDs convert, and a quoted merge key is a key", async () => {
  expect(code((await proto("other-containers/events.yaml")).text)).toContain(
    "message Crate { optional string label = 1; }",
  );
  expect(code((await proto("other-containers/crd.yaml")).text)).toContain(
    "message Crates { optional string label = 1; optional string api_version = 2;",
  );
  const pointed = await proto(
    "other-containers/crd.yaml",
    "root=#/spec/versions/0/schema/openAPIV3Schema,root_name=Crate",
  );
  expect(code(pointed.text)).toContain(
    "message Crate { optional string label = 1; optional string api_version = 2;",
  );
  expect((await proto("quoted-merge-key/s.yaml")).text).toContain('json_name = "<<"');
});

test("a pattern becomes a rule only if RE2 has one that means the same", async () => {
  const result = await proto("patterns/s.json", "rules");
  expect(result.text.match(/string\.pattern|Constraints: pattern/g)).toEqual([
    "Constraints: pattern",
    "Constraints: pattern",
    "string.pattern",
  ]);
  expect(codesOf(result)).toEqual(["constraint-dropped"]);
  const { input, output } = await proto("patterns/spaces.json", "rules");
  const checker = must(await checkerForSchema(input, output));
  const holds = async (s) => (await checker.check(asFile({ s }))).rules.hold;
  expect([await holds("ab"), await holds("a\u00a0b")]).toEqual([true, false]);
});

describe("tidy", () => {
  test("shares, simplifies and names", async () => {
    const text = code((await proto("tidy/s.json", "tidy")).text);
    for (const part of [
      "CardOrBank pay = 1; CardOrBank refund = 2; BillOrShip bill = 3; BillOrShip ship = 4; optional string object = 5;",
      "optional bytes upload",
      "PRIO_UNSPECIFIED = 0; PRIO_LOW = 1; PRIO_HIGH = 2;",
      "oneof kind { Click click = 1; Key key = 2; }",
    ])
      expect(text).toContain(part);
    expect(code((await proto("tidy/resp.json", "tidy")).text)).toContain(
      "map<string, User> users = 1; map<string, DailyItem> daily = 2;",
    );
    expect(code((await proto("tidy/colour.json", "tidy")).text)).toMatch(
      /v1; enum Thing \{ THING_UNSPECIFIED = 0; THING_RED = 1;/,
    );
  });

  test("gives way to keep_json", async () => {
    const type = (
      await registryOf({ "a.proto": (await proto("tidy/s.json", "tidy,keep_json")).text })
    ).getMessage("example.v1.Order");
    const order = {
      pay: { iban: "x" },
      object: "order",
      prio: 2,
      upload: "é",
      ev: { type: "key", code: "k" },
    };
    expect(toJson(type, fromJson(type, order))).toEqual(order);
  });

  test("shares no types whose constraints differ", async () => {
    const { text } = await protoFor(
      object({ a: object({ x: STRING }), b: object({ x: { ...STRING, minLength: 1 } }) }),
      "tidy,rules",
    );
    expect(code(text)).toContain("A a = 1; B b = 2;");
  });
});
