import { describe, expect, test } from "vitest";
import { toProto } from "../../../src/engine/index.ts";
import { breakingChanges, lintFindings } from "../../judges/buf.ts";
import { asFile, code, must, optionsOf, protoFor, warningsOf } from "../../support/engine.ts";
import { readCase } from "../../support/files.ts";

const STRING = { type: "string" };
const LIST = { type: "array", items: STRING };
const object = (properties) => ({ type: "object", properties });
const json = (schema, type = "application/json") => ({ content: { [type]: { schema } } });
const openApi = (paths, rest = {}) => ({ openapi: "3.2.0", info: { title: "Shop" }, paths, ...rest });
const convert = (document, previous?) => protoFor(document, "services", previous);
const rpcNames = ({ text }) => [...text.matchAll(/^ {2}rpc (\w+)/gm)].map(([, name]) => name);
/** Without the notes on constraints, which are not about routes. */
const messagesOf = ({ diagnostics }, severity = "note") =>
  diagnostics
    .filter((one) => one.severity === severity && /left-out|json-changes|name-kept/.test(one.code))
    .map(({ message }) => message);
const saying = (...texts) => texts.map((text) => expect.stringContaining(text));

async function convertCase(name, previous?) {
  const result = await toProto({
    schema: asFile(readCase(`to-proto/${name}/api.yaml`), "api.yaml"),
    options: optionsOf("services", "to-proto"),
    previous: previous && asFile(previous, "old.proto"),
  });
  return { text: must(result).text(), diagnostics: result.diagnostics };
}

test.each(["shadowed-routes", "raw-bodies", "query-names", "delimited-query-lists", "openapi-3-2"])(
  "%s passes buf lint, and converts again to the same bytes without a warning",
  async (name) => {
    const { text } = await convertCase(name);
    expect(await lintFindings({ "api.proto": text })).toBe("");
    const again = await convertCase(name, text);
    expect(again.text).toBe(text);
    expect(warningsOf(again)).toEqual([]);
  },
);

describe("the order of routes", () => {
  const getting = (paths) =>
    openApi(Object.fromEntries(paths.map((path, at) => [path, { get: { operationId: "ABCD"[at] } }])));

  test("shadowed-routes: a concrete route follows its template", async () => {
    expect(rpcNames(await convertCase("shadowed-routes"))).toEqual(["GetShelf", "MyShelf"]);
  });

  test.each([
    { paths: ["/a/b/c", "/a/{x}/c", "/a/{x}/{y}", "/z"], order: "CBAD" },
    { paths: ["/a/{x}/c", "/a/{rest+}"], order: "BA" },
    { paths: ["/a/{x}:undo", "/a/{x}"], order: "BA" },
    { paths: ["/a/b:undo", "/a/{x}:undo"], order: "BA" },
    { paths: ["/a/b:undo", "/a/b", "/a/{x}:redo"], order: "ABC" },
    { paths: ["/a/b/c", "/a/{x}", "/b/{x}/c"], order: "ABC" },
  ])("$paths come as $order", async ({ paths, order }) => {
    expect(rpcNames(await convert(getting(paths))).join("")).toBe(order);
  });

  test("another method covers nothing", async () => {
    const paths = { "/a/b": { get: { operationId: "A" } }, "/a/{x}": { put: { operationId: "B" } } };
    expect(rpcNames(await convert(openApi(paths)))).toEqual(["A", "B"]);
  });

  test("across services a note says which to register later", async () => {
    const paths = { "/a/b": { get: { tags: ["Mine"] } }, "/a/{x}": { get: { tags: ["Any"] } } };
    expect(messagesOf(await convert(openApi(paths)))).toEqual(saying('register "MineService" later'));
  });
});

describe("a raw answer", () => {
  const raw = { responses: { 200: json(STRING, "text/csv") } };

  test("raw-bodies: it is what the rpc returns", async () => {
    const { text } = await convertCase("raw-bodies");
    expect(text).toContain("rpc GetPhoto(GetPhotoRequest) returns (google.api.HttpBody)");
    expect(text).toContain("// Content type: image/png");
    expect(text).not.toMatch(/response_body|GetPhotoResponse/);
  });

  test("passes buf lint in several rpcs, with or without a route", async () => {
    const { text } = await convert(openApi({ "/a": { get: raw }, "/{b}.csv": { get: raw } }));
    expect(await lintFindings({ "api.proto": text })).toBe("");
  });

  test("that turns into JSON gets a warning", async () => {
    const { text } = await convert(openApi({ "/a": { get: raw } }));
    const after = await convert(openApi({ "/a": { get: { responses: { 200: json(STRING) } } } }), text);
    expect(warningsOf(after)).toEqual(["number-changed"]);
  });
});

describe("what a gateway spells in its own way", () => {
  const notesFor = async (parameter) =>
    messagesOf(await convert(openApi({ "/{id}": { get: { parameters: [parameter] } } })));

  test("query-names: keys with dots or brackets", async () => {
    expect(messagesOf(await convertCase("query-names"))).toEqual(
      saying(
        '"page[size]". Clients must send "page_size"',
        '"owner.name". Clients must send "owner_name"',
        '"tags[]". Clients must send "tags"',
      ),
    );
  });

  test("delimited-query-lists: lists that do not explode", async () => {
    expect(messagesOf(await convertCase("delimited-query-lists"))).toEqual(
      saying("?colours=1&colours=2", "?ids=1&ids=2"),
    );
  });

  test.each([
    { keywords: { schema: LIST, style: "pipeDelimited" }, notes: ["?a=1&a=2"] },
    { keywords: { schema: LIST, style: "spaceDelimited" }, notes: ["?a=1&a=2"] },
    { keywords: { schema: LIST, style: "pipeDelimited", explode: true }, notes: [] },
    { keywords: { schema: LIST }, notes: [] },
    { keywords: { schema: STRING, explode: false }, notes: [] },
    { keywords: LIST, notes: ["?a=1&a=2"] },
    { keywords: { ...LIST, collectionFormat: "multi" }, notes: [] },
  ])("a query parameter with $keywords", async ({ keywords, notes }) => {
    expect(await notesFor({ name: "a", in: "query", ...keywords })).toEqual(saying(...notes));
  });

  test.each([
    { style: "matrix", notes: ['leave out the ";id="'] },
    { style: "label", notes: ['leave out the "."'] },
    { style: "simple", notes: [] },
  ])("a path parameter of the style $style", async ({ style, notes }) => {
    expect(await notesFor({ name: "id", in: "path", schema: STRING, style })).toEqual(saying(...notes));
  });

  test("only a DELETE with a body needs the generator's flag", async () => {
    const deleting = async (operation) => messagesOf(await convert(openApi({ "/a": { delete: operation } })));
    expect(await deleting({ requestBody: json(STRING) })).toEqual(saying("allow_delete_body=true"));
    expect(await deleting({})).toEqual([]);
  });
});

describe("hand edits in the previous .proto", () => {
  const adding = (path, rest = {}) =>
    openApi({
      [path]: { post: { operationId: "add", requestBody: json(object({ size: STRING })), ...rest } },
    });
  const edited = async (document, from, to) => {
    const { text } = await convert(document);
    const previous = text.replace(from, to);
    expect(previous).not.toBe(text);
    return previous;
  };
  const withOption = (rule) => `returns (AddResponse) { option (google.api.http) = {${rule}}; }`;
  const RESPONSE = "returns (AddResponse);";
  const BODY = 'body: "body"';

  test("stream-reverts: the stream stays, and so does the wrapper of a raw answer", async () => {
    const before = readCase("to-proto/stream-reverts/before.proto");
    const after = await convertCase("stream-reverts", before);
    expect(after.text).toBe(before);
    expect(await breakingChanges(before, after.text, "WIRE")).toBe("");
    expect(warningsOf(after)).toEqual([]);
    expect(messagesOf(after)).toContainEqual(expect.stringContaining('"WatchReadingsResponse" stays'));
  });

  test.each([
    { what: "a stream of requests", path: "/a", from: "(AddRequest)", to: "(stream AddRequest)" },
    { what: "a body of all fields", path: "/a", from: BODY, to: 'body: "*"' },
    {
      what: "additional bindings",
      path: "/a/{id}",
      from: BODY,
      to: `${BODY} additional_bindings: {get: "/b/{id}/{body.size}"} additional_bindings: { put: "/c" body: "*" }`,
    },
    {
      what: "an option for a route that we cannot state",
      path: "/a/{id}.json",
      from: RESPONSE,
      to: 'returns (AddResponse) { option (google.api.http) = { post: "/a/{id}" body: "*" }; }',
    },
  ])("$what survives", async ({ path, from, to }) => {
    const previous = await edited(adding(path), from, to);
    const after = await convert(adding(path), previous);
    expect(code(after.text)).toContain(code(previous.slice(previous.indexOf("service "))));
    expect(warningsOf(after)).toEqual([]);
    expect((await convert(adding(path), after.text)).text).toBe(after.text);
  });

  test("an rpc with a hand-written option is still known by the document's route", async () => {
    const previous = await edited(adding("/{id}.json"), RESPONSE, withOption('post: "/{id}"'));
    expect(rpcNames(await convert(adding("/{id}.json", { operationId: "put" }), previous))).toEqual(["Add"]);
  });

  test.each([
    { path: "/a", from: '"/a"', to: '"/v1/a"', warning: 'changes from "POST /v1/a"' },
    { path: "/{id}", from: '"/{id}"', to: '"/{body.size}"', warning: 'changes from "POST /{body.size}"' },
    { path: "/a", from: BODY, to: `${BODY} additional_bindings {get: "/{gone}"}`, warning: 'field "gone"' },
    {
      path: "/{id}.json",
      from: RESPONSE,
      to: withOption('post: "/b" body: "gone"'),
      warning: 'field "gone"',
    },
    {
      path: "/a",
      from: "option (",
      to: "option idempotency_level = IDEMPOTENT; option (",
      warning: '"idempotency_level" that "Add"',
    },
    { path: "/a", from: "rpc ", to: "option deprecated = true; rpc ", warning: 'that "ShopService"' },
    {
      path: "/a",
      from: "rpc ",
      to: "rpc Ping(AddRequest) returns (AddResponse); rpc ",
      warning: '"ShopService.Ping"',
    },
  ])("$to is dropped with a warning", async ({ path, from, to, warning }) => {
    const after = await convert(adding(path), await edited(adding(path), from, to));
    expect(after.text).toBe((await convert(adding(path))).text);
    expect(messagesOf(after, "warning")).toEqual(saying(warning));
  });

  test("a path that can no longer be stated keeps its old route, with a warning", async () => {
    const after = await convert(adding("/{id}.json"), (await convert(adding("/{id}"))).text);
    expect(messagesOf(after, "warning")).toEqual(saying('keeps the route "POST /{id}"'));
  });

  test("what the document itself calls for is no hand edit", async () => {
    const { text } = await convert(adding("/{id}", { deprecated: true }));
    expect(warningsOf(await convert(adding("/{key}", { deprecated: true }), text))).not.toContain("left-out");
    expect(warningsOf(await convert(openApi({ "/b": { get: {} } }), text))).not.toContain("left-out");
  });
});

describe("OpenAPI 3.2", () => {
  test("openapi-3-2: nothing that it adds is lost", async () => {
    const result = await convertCase("openapi-3-2");
    const text = code(result.text);
    expect(text).toContain('custom: {kind: "COPY", path: "/crates"}');
    expect(text).toContain("message ListCratesRequest { optional string colour = 1; }");
    expect(text).toMatch(/message ListCratesResponse \{ (optional )?string cursor = 1; \}/);
    expect(text).toMatch(/message StreamCratesResponse \{ repeated \w+ items = 1;.* string label = 1;/);
    expect(messagesOf(result)).toEqual(saying('"application/json-seq" ("itemSchema") become a list'));
    expect(warningsOf(result)).toEqual([]);
  });

  test("a query string without properties gets a warning", async () => {
    const parameters = [{ name: "q", in: "querystring", ...json(STRING, "text/plain") }];
    const result = await convert(openApi({ "/a": { get: { parameters } } }));
    expect(messagesOf(result, "warning")).toEqual(saying('The query string "q" is left out'));
  });

  test("the paths may have a file of their own", async () => {
    const paths = {
      "/a": { get: { operationId: "list", responses: { default: json(object({ a: STRING })) } } },
    };
    const result = await toProto({
      schema: asFile(openApi({ $ref: "paths.json" }), "api.json"),
      others: [asFile(paths, "paths.json")],
      options: optionsOf("services", "to-proto"),
    });
    expect(must(result).text()).toBe((await convert(openApi(paths))).text);
    expect(result.diagnostics).toEqual([]);
  });
});

test.each([
  { description: "OK.", operations: 1, isKept: false },
  { description: "Successful call", operations: 1, isKept: false },
  { description: "The usual reply", operations: 2, isKept: true },
  { description: "The usual reply", operations: 3, isKept: false },
  { description: "200 reply to call ID", operations: 3, isKept: false },
  { description: "The shelf that was asked for", operations: 3, isKept: true },
])("an answer's $description on $operations operations is kept: $isKept", async (row) => {
  const paths = Array.from({ length: row.operations }, (_, at) => {
    const answer = { description: row.description.replace("ID", `get_${at}`), ...json(STRING) };
    return [`/a${at}`, { get: { operationId: `get_${at}`, responses: { 200: answer } } }];
  });
  const { text } = await convert(openApi(Object.fromEntries(paths)));
  expect(text.includes("//")).toBe(row.isKept);
});
