import { describe, expect, test } from "vitest";
import { checkerForSchema, toProto, toProtos } from "../../../src/engine/index.ts";
import { googleApiFiles, registryOf } from "../../judges/buf.ts";
import {
  asFile,
  code,
  codesOf,
  must,
  optionsOf,
  protoFor,
  sources,
  textsOf,
  warningsOf,
} from "../../support/engine.ts";
import { readCase } from "../../support/files.ts";

const STRING = { type: "string" };
const ref = ($ref) => ({ $ref });
const object = (properties, rest) => ({ type: "object", properties, ...rest });
const filesOf = (schemas) => Object.entries(schemas).map(([path, schema]) => asFile(schema, path));

/** buf must compile the outputs together, and they must come back unchanged as their own previous files. */
async function split(schemas, { list = "", previous, others = {} } = {}) {
  const input = { schemas: filesOf(schemas), others: filesOf(others), options: optionsOf(list, "to-proto") };
  const result = await toProtos({ ...input, previous: previous && sources(previous) });
  const texts = textsOf(must(result));
  const registry = await registryOf({ ...texts, ...googleApiFiles() });
  expect(textsOf(must(await toProtos({ ...input, previous: sources(texts) })))).toEqual(texts);
  const homeOf = (name) => registry.get(`example.v1.${name}`)?.file.proto.name;
  const numbersOf = (name) =>
    Object.fromEntries(
      registry.getMessage(`example.v1.${name}`).fields.map((field) => [field.name, field.number]),
    );
  return { ...result, texts, homeOf, numbersOf, names: Object.keys(texts) };
}

const shared = (...paths) =>
  Object.fromEntries(paths.map((path) => [path, readCase(`to-proto/shared-types/${path}`)]));

describe("split=files", () => {
  test("a type that two files refer to is declared once and imported", async () => {
    const { names, texts, homeOf } = await split(shared("refunded.json", "charged.json"), {
      others: shared("money.json"),
    });
    expect(names).toEqual(["refunded.proto", "charged.proto", "money.proto"]);
    expect(homeOf("Money")).toBe("money.proto");
    expect((await split(shared("money.json", "charged.json", "refunded.json"))).texts).toEqual(texts);
  });

  test("files of one name keep their folders, and get Java classes and Go packages of their own", async () => {
    const { texts } = await split(shared("user/created.json", "team/created.json"), {
      list: "go_package=example.com/v1",
    });
    expect(texts["user/created.proto"]).toMatch(
      /go_package = "example.com\/v1\/user";\n.*classname = "UserCreatedProto"/,
    );
    expect(texts["team/created.proto"]).toContain('"TeamCreatedProto"');
  });

  test("paths start at the folder that all share, and never leave the output's", async () => {
    const paths = ["../up/a.json", "v1.0/a.json", "v1.0/a.yaml", "google/protobuf/any.json"];
    const { names } = await split(
      Object.fromEntries(paths.map((path) => [`top/${path}`, object({ a: STRING })])),
    );
    expect(names).toEqual([
      "up/a.proto",
      "top/v1_0/a.proto",
      "top/v1_0/a_2.proto",
      "top/google/protobuf/any.proto",
    ]);
  });

  test("files in a circle become one, with a note", async () => {
    const result = await split({
      "hen.json": object({ egg: ref("egg.json") }),
      "egg.json": object({ hen: ref("hen.json") }),
      "farm.json": object({ hen: ref("hen.json") }),
    });
    expect(["Hen", "Egg", "Farm"].map(result.homeOf)).toEqual(["egg.proto", "egg.proto", "farm.proto"]);
    expect(codesOf(result)).toEqual(["files-joined"]);
  });

  test("a file that others only write out gets no wrapper, and keeps its inline types", async () => {
    const user = object({ id: ref("id.json"), size: ref("size.json"), links: ref("links.json") });
    const result = await split({
      "a.json": user,
      "b.json": user,
      "id.json": STRING,
      "size.json": { enum: ["s", "m"] },
      "links.json": { type: "array", items: object({ to: STRING }) },
    });
    expect(result.names).toEqual(["a.proto", "b.proto", "size.proto", "links.proto"]);
    expect(code(result.texts["b.proto"])).toContain(
      "optional string id = 1; optional Size size = 2; repeated Link links = 3;",
    );
    expect(codesOf(result)).toContain("no-output");
  });

  test("a root that is a list keeps its wrapper when another file uses only its definitions", async () => {
    const { homeOf } = await split({
      "a.json": object({ tag: ref("tags.json#/$defs/Tag") }),
      "tags.json": { type: "array", items: ref("#/$defs/Tag"), $defs: { Tag: object({ x: STRING }) } },
    });
    expect([homeOf("Tags"), homeOf("Tag")]).toEqual(["tags.proto", "tags.proto"]);
  });

  test("a base does not import the file that extends it", async () => {
    const { texts } = await split({
      "a.json": object({ pet: { allOf: [ref("z.json"), object({ age: STRING })] } }),
      "z.json": object({ collar: object({ size: STRING }) }),
    });
    expect(texts["a.proto"]).toContain("optional Z.Collar collar");
    expect(texts["z.proto"]).not.toContain("import");
  });

  test("tidy shares equal inline types only within a file", async () => {
    const schema = object({ from: object({ x: STRING }), to: object({ x: STRING }) });
    const { texts } = await split({ "a.json": schema, "b.json": schema }, { list: "tidy" });
    expect(texts["b.proto"]).not.toContain("import");
    expect(texts["b.proto"].match(/message /g)).toHaveLength(2);
  });

  test("a root that only refers to another file is a message of its own", async () => {
    const { homeOf } = await split({
      "a.json": { title: "Alias", allOf: [ref("b.json")] },
      "b.json": object({ x: STRING }),
    });
    expect([homeOf("Alias"), homeOf("B")]).toEqual(["a.proto", "b.proto"]);
  });

  test("schemas that an API takes from another file as a whole go into that file's .proto", async () => {
    const api = { openapi: "3.0.3", components: { schemas: ref("models.json") } };
    const { homeOf } = await split(
      { "api.json": api },
      { others: { "models.json": { Pet: object({ a: STRING }) } } },
    );
    expect(homeOf("Pet")).toBe("models.proto");
  });

  test("an error in one file stops them all", async () => {
    const { value, diagnostics } = await toProtos({
      schemas: filesOf({ "a.json": object({}), "b.json": '{"a": [}' }),
    });
    expect(value).toBeUndefined();
    expect(diagnostics[0]).toMatchObject({ severity: "error", file: "b.json" });
  });

  test("an option that cannot apply is said", async () => {
    expect(warningsOf(await protoFor(object({ a: STRING }), "split=files"))).toEqual(["option-clash"]);
    expect(
      warningsOf(await split(shared("user/created.json", "money.json"), { list: "root_name=A" })),
    ).toEqual(["option-clash"]);
  });

  test("each output can be checked against", async () => {
    const { value } = await split(shared("charged.json", "money.json"));
    const checker = must(await checkerForSchema({ schema: filesOf(shared("money.json"))[0] }, value[1]));
    expect(codesOf(await checker.check(asFile({ units: "many" })))).toContain("invalid-value");
  });
});

describe("names that clash between files", () => {
  const holder = (...keys) =>
    object(
      { item: ref("#/$defs/Item") },
      { $defs: { Item: object(Object.fromEntries(keys.map((key) => [key, STRING]))) } },
    );

  test("each takes the words of its path that tell it apart, in any order of the files", async () => {
    const schemas = { "shop-user.json": holder("a"), "shop-team.json": holder("a") };
    const { homeOf, texts } = await split(schemas);
    expect([homeOf("UserItem"), homeOf("TeamItem")]).toEqual(["shop_user.proto", "shop_team.proto"]);
    expect((await split(Object.fromEntries(Object.entries(schemas).reverse()))).texts).toEqual(texts);
  });

  test("a name stays when another file comes to want it, and when that file goes", async () => {
    const first = await split({ "user.json": holder("a", "b"), "zoo.json": object({}) });
    const second = await split(
      { "user.json": holder("b", "a"), "team.json": holder("b", "a") },
      { previous: first.texts },
    );
    expect([second.numbersOf("Item"), second.numbersOf("TeamItem")]).toEqual([
      { a: 1, b: 2 },
      { b: 1, a: 2 },
    ]);
    const third = await split({ "team.json": holder("a", "b") }, { previous: second.texts });
    expect(third.numbersOf("TeamItem")).toEqual({ b: 1, a: 2 });
    expect(warningsOf(third)).toEqual([]);
  });
});

describe("with previous files", () => {
  const money = (...keys) => object(Object.fromEntries(keys.map((key) => [key, STRING])));
  const order = (target, rest) => object({ total: ref(target) }, rest);

  test("a type keeps its name and numbers when it moves, and its old file is named", async () => {
    const before = await split({
      "order.json": order("money.json"),
      "money.json": money("units", "currency"),
    });
    const after = await split(
      {
        "order.json": order("common.json#/$defs/Money"),
        "common.json": { $defs: { Money: money("currency", "units") } },
      },
      { previous: before.texts },
    );
    expect([after.homeOf("Money"), after.numbersOf("Money")]).toEqual([
      "common.proto",
      { units: 1, currency: 2 },
    ]);
    expect(after.diagnostics).toMatchObject([{ code: "previous-unused", file: "money.proto" }]);
  });

  test("a single file is split for the first time, with its options", async () => {
    const schemas = (...keys) => ({
      "order.json": object(
        { total: ref("sub/money.json"), tip: ref("#/$defs/Money") },
        { $defs: { Money: money("cents") } },
      ),
      "sub/money.json": money(...keys),
    });
    const [schema, ...others] = filesOf(schemas("units", "currency"));
    const single = must(await toProto({ schema, others, options: { go_package: "example.com/v1" } })).text();
    const after = await split(schemas("currency", "units"), { previous: { "old/order.proto": single } });
    expect([after.homeOf("Money2"), after.numbersOf("Money2")]).toEqual([
      "sub/money.proto",
      { units: 1, currency: 2 },
    ]);
    expect(after.numbersOf("Order")).toEqual({ total: 1, tip: 2 });
    expect(after.texts["sub/money.proto"]).toContain('go_package = "example.com/v1/sub";');
    expect(warningsOf(after)).toEqual([]);
  });

  test("files that were converted one by one, and so repeat a type, are read too", async () => {
    const schemas = (...keys) => ({
      "a.json": order("money.json"),
      "b.json": order("money.json"),
      "money.json": money(...keys),
    });
    const others = filesOf(schemas("units", "currency"));
    const outputs = await Promise.all(others.map(async (schema) => must(await toProto({ schema, others }))));
    const after = await split(schemas("currency", "units"), { previous: textsOf(outputs) });
    expect([after.numbersOf("Money"), after.numbersOf("B")]).toEqual([
      { units: 1, currency: 2 },
      { total: 1 },
    ]);
    expect(warningsOf(after)).toEqual([]);
  });
});

test("split=services gives each service the types that only it uses", async () => {
  const schema = (name) => ref(`#/components/schemas/${name}`);
  const get = (tag, name) => ({
    get: {
      tags: [tag],
      responses: { 200: { description: "OK", content: { "application/json": { schema: schema(name) } } } },
    },
  });
  const schemas = {
    Cat: object({ toy: schema("Toy"), bed: schema("Bed"), vet: schema("Vet") }),
    Dog: object({ toy: schema("Toy") }),
    Toy: object({ size: schema("Size") }),
    Size: { enum: ["s", "m"] },
    Bed: object({ a: STRING }),
    Vet: object({ a: STRING }),
    Unused: object({ vet: schema("Vet") }),
  };
  const api = {
    openapi: "3.0.3",
    paths: { "/cat": get("cats", "Cat"), "/dog": get("dogs", "Dog") },
    components: { schemas },
  };
  const { names, homeOf } = await split({ "pets.json": api }, { list: "split=services" });
  expect(names).toEqual(["cats_service.proto", "dogs_service.proto", "pets.proto"]);
  expect(Object.keys(schemas).map((name) => names.indexOf(homeOf(name)))).toEqual([0, 1, 2, 2, 0, 2, 2]);
});

describe("under tidy, a title that is a sentence", () => {
  const [schema, ...others] = ["oven.json", "bake_step.json"].map((path) =>
    asFile(readCase(`to-proto/sentence-titles/${path}`), path),
  );
  const textOf = async (options, previous) =>
    must(await toProto({ schema, others, options, previous })).text();

  test("is a comment, and the file gives the name", async () => {
    expect(await textOf({ tidy: true })).toContain(
      "// A step that the oven goes through while it bakes.\nmessage BakeStep {",
    );
  });

  test("stays the name that the previous .proto has", async () => {
    expect(await textOf({ tidy: true }, { path: "oven.proto", text: await textOf({}) })).toContain(
      "message AStepThat",
    );
  });
});
