import { describe, expect, test } from "vitest";
import { toProto } from "../../../src/engine/index.ts";
import { lintFindings } from "../../judges/buf.ts";
import { asFile, code, must, optionsOf, protoFor, warningsOf } from "../../support/engine.ts";

const STRING = { type: "string" };
const object = (properties) => ({ type: "object", properties });
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const json = (schema, type = "application/json") => ({ content: { [type]: { schema } } });
const parameter = (name, location, schema = STRING) => ({ name, in: location, schema });
const openApi = (paths, components = {}) => ({
  openapi: "3.1.0",
  info: { title: "Shop" },
  paths,
  components,
});
const swagger = (paths, rest = {}) => ({ swagger: "2.0", info: { title: "Shop" }, paths, ...rest });
const posting = (operation, path = "/a") => ({ [path]: { post: { operationId: "add", ...operation } } });
const protoOf = async (document, list = "services") => code((await protoFor(document, list)).text);
const messagesOf = ({ diagnostics }) => diagnostics.map(({ message }) => message).join("\n");

describe("operations that are split up", () => {
  test("what stands beside a path's $ref counts too", async () => {
    const item = {
      $ref: "#/components/pathItems/Pet",
      parameters: [parameter("id", "path", { type: "integer" })],
      delete: { operationId: "drop" },
    };
    const text = await protoOf(
      openApi({ "/{id}": item }, { pathItems: { Pet: { get: { operationId: "read" } } } }),
    );
    expect(text).toContain("message ReadRequest { int32 id = 1; }");
    expect(text).toContain("message DropRequest { int32 id = 1; }");
  });

  test("an operation and a parameter may each have a file", async () => {
    const result = await toProto({
      schema: asFile(openApi({ "/a": { get: { $ref: "list.json" } } }), "api.json"),
      others: [
        asFile({ operationId: "list", parameters: [{ $ref: "sort.json" }] }, "list.json"),
        asFile(parameter("sort", "query", { enum: ["up", "down"] }), "sort.json"),
      ],
      options: optionsOf("services", "to-proto"),
    });
    const text = must(result).text();
    expect(code(text)).toContain("message ListRequest { optional Sort sort = 1; enum Sort {");
    expect(await lintFindings({ "api.proto": text })).toBe("");
  });

  test("an operation's body replaces its path's", async () => {
    const post = { operationId: "add", parameters: [parameter("new", "body", { type: "boolean" })] };
    const document = swagger({ "/a": { parameters: [parameter("old", "body")], post } });
    expect(await protoOf(document)).toContain("message AddRequest { optional bool value = 1; }");
  });
});

describe("nothing is lost in silence", () => {
  test("a renamed query parameter takes no other's key", async () => {
    const parameters = [parameter("id", "query"), parameter("idQuery", "query", { type: "boolean" })];
    expect(await protoOf(openApi(posting({ parameters }, "/{id}")))).toContain(
      "string id = 1; optional string id_query2 = 2; optional bool id_query = 3;",
    );
  });

  test("capitals and a tag without its list are understood", async () => {
    const POST = { tags: "pets", requestBody: json(object({ name: STRING }), "Application/JSON") };
    const text = await protoOf(openApi({ "/a": { POST } }));
    expect(text).toMatch(/service PetsService .* post: "\/a" .* optional string name = 1;/);
  });

  test.each([
    ["parameters that are no list", { parameters: parameter("a", "query") }],
    ["a parameter without a name", { parameters: [{ in: "query" }] }],
    ["a parameter that is a string", { parameters: ["limit"] }],
    ["an unknown location", { parameters: [parameter("a", "url")] }],
    ["a variable that the path lacks", { parameters: [parameter("a", "path")] }],
    ["answers in a list", { responses: [json(STRING)] }],
    ["a schema in place of a body", { requestBody: ref("Pet") }],
    ["a schema in place of an answer", { responses: { 200: ref("Pet") } }],
  ])("a warning for %s", async (_, operation) => {
    const result = await protoFor(
      openApi(posting(operation), { schemas: { Pet: object({ a: STRING }) } }),
      "services",
    );
    expect(warningsOf(result)).toEqual(["malformed"]);
    expect(code(result.text)).toContain("message AddRequest {} message AddResponse {}");
  });

  test("a parameter that refers to itself is no field", async () => {
    const loop = { $ref: "#/components/parameters/Loop" };
    const result = await protoFor(
      openApi(posting({ parameters: [loop] }), { parameters: { Loop: loop } }),
      "services",
    );
    expect(warningsOf(result)).toEqual(["circular-ref"]);
    expect(result.text).toContain("message AddRequest {}");
  });

  test("Swagger's form beside a body, and its unused bodies", async () => {
    const body = parameter("pet", "body", object({ a: STRING }));
    const paths = posting({ parameters: [body, { name: "b", in: "formData", type: "string" }] });
    const said = messagesOf(await protoFor(swagger(paths, { parameters: { Spare: body } }), "services"));
    expect(said).toContain("both a body and a form");
    expect(said).toContain("No operation uses this");
  });

  test("the fields of a body that stays bytes", async () => {
    const said = async (schema) =>
      messagesOf(
        await protoFor(openApi(posting({ requestBody: json(schema, "application/x-ndjson") })), "services"),
      );
    expect(await said(object({ a: STRING }))).toContain("without its schema's fields");
    expect(await said(STRING)).not.toContain("without its schema's fields");
  });

  test("a body that is only sometimes a list is not called items", async () => {
    const requestBody = json({ oneOf: [STRING, { type: "array", items: STRING }] });
    expect(await protoOf(openApi(posting({ requestBody })))).toContain("AddBody value = 1;");
  });
});

describe("a union over a base with a discriminator", () => {
  const schemas = {
    Pet: { ...object({ kind: STRING }), discriminator: { propertyName: "kind" } },
    Cat: { allOf: [ref("Pet"), object({ purr: STRING })] },
    Dog: { allOf: [ref("Pet")] },
    Fault: object({ why: STRING }),
  };
  const over = (...names) => openApi(posting({ requestBody: json({ oneOf: names.map(ref) }) }), { schemas });

  test("has a subtype that adds nothing under its own name, and leaves the base's numbers alone", async () => {
    const before = await protoFor(over("Cat", "Dog"));
    const after = await protoFor(over("Cat", "Dog"), "services", before.text);
    expect(code(after.text)).toContain("message AddBody { oneof kind { Cat cat = 1; Dog dog = 2; } }");
    expect(code(after.text)).toContain("message Pet { oneof kind { Cat cat = 1; Dog dog = 2; } }");
    expect(warningsOf(after)).toEqual([]);
  });

  test("can hold the subtypes where it names the base", async () => {
    expect(await protoOf(over("Pet", "Fault"))).toContain("oneof kind { Pet pet = 1; Fault fault = 2; }");
    expect(await protoOf(over("Pet", "Fault"), "services,keep_json")).toMatch(
      /message AddBody \{[^}]* purr /,
    );
  });
});

describe("with a previous .proto", () => {
  const edited = async (before, after, path = "/a") => {
    const { text } = await protoFor(openApi(posting(before, path)), "services");
    const document = openApi(posting(after, path));
    const result = await protoFor(document, "services", text);
    const again = await protoFor(document, "services", result.text);
    expect(again.text).toBe(result.text);
    return result;
  };
  const body = { requestBody: json(STRING) };
  const query = { parameters: [parameter("value", "query")] };
  const answering = (schema) => ({ responses: { 200: json(schema) } });

  test.each([
    ["a parameter's to a body", query, body, []],
    ["a property's to a whole answer", answering(object({ value: STRING })), answering(STRING), []],
    ["a body's to a parameter", body, query, ["number-changed"]],
    ["a body's to a parameter beside it", body, { ...body, ...query }, ["number-changed"]],
  ])("no number passes on: %s", async (_, before, after, warnings) => {
    const result = await edited(before, after);
    expect(result.text).toContain("reserved 1;");
    expect(warningsOf(result)).toEqual(warnings);
  });

  test("a description is not taken for the route", async () => {
    const description = "Route: GET /old";
    const { text } = await edited({ description }, { description, operationId: "put" }, "/{a}.json");
    expect(text).toContain("rpc Add(");
  });
});

describe("a variable that is more than a name", () => {
  const getting = (path, name) =>
    openApi({ [path]: { get: { parameters: [{ ...parameter(name, "path"), description: "Which." }] } } });

  test.each([
    ["/v1/{bookId=shelves/*/books/*}:read", "bookId", 'get: "/v1/{book_id=shelves/*/books/*}:read"'],
    ["/{bookId=shelves/*}/books", "bookId", 'get: "/{book_id=shelves/*}/books"'],
    ["/a/{bookId+}", "bookId", 'get: "/a/{book_id=**}"'],
    ["/a/{bookId+}", "bookId+", 'get: "/a/{book_id=**}"'],
    ["/v1/{+bookId}:read", "bookId", 'get: "/v1/{book_id=**}:read"'],
    ["/a/{book:id}", "book:id", 'get: "/a/{book_id}"'],
    ["/v1/{+bookId}/pages", "bookId", "// Route: GET /v1/{book_id=**}/pages"],
    ["/{bookId=a//b*}", "bookId", "// Route: GET /{book_id=a//b*}"],
    ["/a/{bookId:[0-9]+}", "bookId", "// Route: GET /a/{bookId:[0-9]+}"],
    ["/a/{*bookId}", "bookId", "// Route: GET /a/{*bookId}"],
  ])("%s with the parameter %s", async (path, name, route) => {
    const result = await protoFor(getting(path, name), "services");
    expect(result.text).toContain(route);
    expect(result.text).toMatch(/Request \{\n {2}\/\/ Which.\n {2}string book_id = 1[^\n]*\n\}/);
    expect(warningsOf(result)).toEqual([]);
    expect(messagesOf(result).includes("cannot state")).toBe(route.startsWith("//"));
  });

  test("its segments tell the rpcs of a previous .proto apart", async () => {
    const api = (...routes) =>
      openApi(Object.fromEntries(routes.map(([path, operationId]) => [path, { get: { operationId } }])));
    const before = await protoFor(api(["/{name=a/*}", "getA"], ["/b/{name+}", "getB"]), "services");
    const after = await protoFor(
      api(["/{name=b/**}", "one"], ["/{name=a/*}", "two"]),
      "services",
      before.text,
    );
    expect(code(after.text)).toMatch(/rpc GetB\(.*name=b.*rpc GetA\(.*name=a/);
  });
});

test("Swagger's type file is legal for an answer, and for no property", async () => {
  const FILE = { type: "file" };
  const answering = (schema, definitions) =>
    protoFor(swagger(posting({ responses: { 200: { schema } } }), { definitions }), "services");
  for (const result of [await answering(FILE), await answering({ $ref: "#/definitions/F" }, { F: FILE })]) {
    expect(code(result.text)).toContain("returns (google.api.HttpBody)");
    expect(warningsOf(result)).toEqual([]);
  }
  expect(warningsOf(await answering(object({ a: FILE })))).toEqual(["unknown-type"]);
});

test("the path of an operation's or a path's own server gets a note", async () => {
  const servers = (path) => [{ url: `https://example.com${path}` }];
  const item = { servers: servers("/v2"), get: {}, put: { servers: servers("/v3/") } };
  const said = messagesOf(await protoFor(openApi({ "/a": item }), "services"));
  expect(said.match(/(?<=own path, )[^.]*/g)).toEqual(["/v2", "/v3"]);
});

test("a description beside the $ref of a parameter, a body or an answer replaces its own", async () => {
  const use = (kind) => ({ $ref: `#/components/${kind}/A`, description: `Of ${kind}.` });
  const body = { ...json(STRING), description: "Shared." };
  const operation = {
    parameters: [use("parameters")],
    requestBody: use("requestBodies"),
    responses: { 200: use("responses") },
  };
  const components = {
    parameters: { A: { ...parameter("a", "query"), description: "Shared." } },
    requestBodies: { A: body },
    responses: { A: body },
  };
  const { text } = await protoFor(openApi(posting(operation), components), "services");
  expect(text.match(/(?<=\/\/ ).*/g).sort()).toEqual([
    "Of parameters.",
    "Of requestBodies.",
    "Of responses.",
  ]);
});

test("a form's part with a binary media type is bytes", async () => {
  const part = (contentMediaType) => ({ type: "string", contentMediaType });
  const form = object({
    file: part("application/octet-stream"),
    photos: { type: "array", items: part("image/png") },
    page: part("text/html"),
  });
  expect(await protoOf(openApi(posting({ requestBody: json(form, "multipart/form-data") })))).toContain(
    "optional bytes file = 1; repeated bytes photos = 2; optional string page = 3;",
  );
});
