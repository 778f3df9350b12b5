import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { checkerForSchema, subjectsOf } from "../../../src/engine/index.ts";
import { readValues } from "../../../src/engine/json/read.ts";
import { toValue } from "../../../src/engine/json/tree.ts";
import { openSchema } from "../../../src/engine/json-schema/open.ts";
import { asFile, checkerOf, code, codesOf, must, protoFor } from "../../support/engine.ts";
import { ROOT } from "../../support/files.ts";

const read = (path) => readFileSync(join(ROOT, "test/cases/to-proto", path), "utf8");
const record = (key, schema = { type: "string" }) => ({ type: "object", properties: { [key]: schema } });
const ref = (pointer) => ({ $ref: `#/${pointer}` });

async function open(document, pointer = "", kind = "auto") {
  const result = await openSchema({ schema: asFile(document) }, kind, pointer);
  const index = must(result);
  return {
    index,
    main: index.documents[0],
    codes: codesOf(result),
    names: index.definitions.map((node) => index.givenNames.get(node) ?? index.siteOf(node).key),
    links: [...index.targets].map((pair) => pair.map((node) => index.pointerOf(node)).join(" -> ")),
  };
}

test.each([
  ["crd.yaml", "crates"],
  ["events.yaml", "Crate"],
])("other-containers/%s converts, and checks payloads", async (file, name) => {
  const { text, input, output, diagnostics } = await protoFor(read(`other-containers/${file}`));
  expect(diagnostics).toEqual([]);
  expect(text.match(/^message |string label = 1/gm)).toEqual(["message ", "string label = 1"]);
  expect((await subjectsOf(output)).map((subject) => subject.name)).toEqual([name]);
  const checker = must(await checkerForSchema(input, output));
  const isValid = async (label) => (await checker.check(asFile({ label }))).isValid;
  expect([await isValid("a"), await isValid(1)]).toEqual([true, false]);
});

test("AsyncAPI 3: payloads are named by their messages, and multi-format objects are opened", async () => {
  const { names, links, codes, index } = await open({
    asyncapi: "3.0.0",
    channels: { depot: { messages: { lost: { payload: record("a", ref("components/schemas/Seal")) } } } },
    components: {
      schemas: {
        Crate: record("a", ref("components/schemas/Old")),
        Seal: { schemaFormat: "application/schema+json;version=draft-07", schema: record("b") },
        Old: { schemaFormat: "application/vnd.apache.avro;version=1.9.0", schema: { type: "record" } },
      },
      messages: {
        crate: { payload: record("c") },
        moved: { name: "CrateMoved", payload: { schema: record("d") }, headers: record("e") },
        plain: { payload: ref("components/schemas/Crate") },
      },
    },
  });
  expect(names).toEqual(["Crate", "Seal", "cratePayload", "CrateMoved", "lost"]);
  expect(links).toEqual([
    "/channels/depot/messages/lost/payload/properties/a -> /components/schemas/Seal/schema",
  ]);
  expect([codes, index.unreachable.size]).toEqual([["left-out", "left-out"], 1]);
});

test("AsyncAPI 2: messages stand under operations, and state the format themselves or by a trait", async () => {
  const avro = { schemaFormat: "application/vnd.apache.avro;version=1.9.0" };
  const oneOf = [
    { messageId: "opened", payload: record("a") },
    { ...avro, payload: { type: "record" } },
    { traits: [ref("components/messageTraits/avro")], payload: { type: "record" } },
  ];
  const { names, codes } = await open({
    asyncapi: "2.6.0",
    channels: {
      "crate/seen": { publish: { message: { payload: record("b") } }, subscribe: { message: { oneOf } } },
      other: { publish: { operationId: "weigh", message: { payload: record("c") } } },
    },
    components: { messageTraits: { avro } },
  });
  expect(names).toEqual(["crate/seen", "opened", "weigh"]);
  expect(codes).toContain("left-out");
});

const crd = (kind, spec) => ({ kind: "CustomResourceDefinition", spec: { names: { kind }, ...spec } });
const version = (name) => ({ name, schema: { openAPIV3Schema: record(name) } });
const RESOURCES = [
  { kind: "Namespace", metadata: { name: "depot" } },
  crd("Crate", { versions: [version("v1beta1"), version("v1")] }),
  crd("Van", { versions: [{ name: "v1" }, { name: "v2" }], validation: { openAPIV3Schema: record("a") } }),
  crd("Van", { versions: [version("v1")] }),
];

test.each([
  ["stream", RESOURCES.map((resource) => stringify(resource)).join("---\n")],
  ["List", { apiVersion: "v1", kind: "List", items: RESOURCES }],
])("the CRDs of a %s are named by kind and version", async (_, document) => {
  const { names, codes, index, main } = await open(document);
  expect([names, codes]).toEqual([["CrateV1beta1", "CrateV1", "Van", "Van2"], ["left-out"]]);
  expect(index.follow(main.root, "#/items/2/spec/validation/openAPIV3Schema")).toBe(index.definitions[2]);
  expect((await open(document, "", "data")).main.isInferred).toBe(true);
});

test("a pointer reads any document as it is, and the references below it are bound", async () => {
  const schema = {
    properties: { a: ref("shapes/a"), b: ref("$defs/b"), c: { $ref: "#" } },
    $defs: { b: record("b") },
  };
  const { links, codes } = await open(
    { name: "x", shapes: { a: record("a") }, default: schema },
    "#/default",
  );
  expect(codes).toEqual([]);
  expect(links).toEqual([
    "/default/properties/a -> /shapes/a",
    "/default/properties/b -> /default/%24defs/b",
    "/default/properties/c -> /default",
  ]);
  for (const kind of ["auto", "schema"])
    expect((await open([{ input: record("a") }], "#/0/input", kind)).main.isInferred).toBe(false);
});

test("data stays data when it is asked for, or when the pointer needs the inferred schema", async () => {
  const data = { name: "x", a: { b: 1 } };
  expect((await open(data, "#/a", "data")).main.isInferred).toBe(true);
  const { index, main } = await open(data, "#/properties/a");
  expect(toValue(index.follow(main.root, "#/properties/a")).required).toEqual(["b"]);
});

test("in an API, a response or a component may have the name of a keyword", async () => {
  const body = () => ({ schema: ref("definitions/A") });
  const named = () => ({ default: body(), enum: body(), example: body(), const: body() });
  const { links, names } = await open({
    openapi: "3.0.3",
    paths: { "/a": { get: { responses: { ...named(), "x-note": "" }, example: body() } } },
    components: { parameters: named(), requestBodies: named(), headers: named(), pathItems: named() },
    parameters: named(),
    responses: { ...named(), schemas: { headers: {} } },
    definitions: { A: record("a") },
  });
  expect([links.length, names]).toEqual([7 * 4, ["A"]]);
});

test("quoted-merge-key: only a plain << merges", async () => {
  const valueIn = async (text) => toValue(must(await readValues({ path: "s.yaml", text }))[0]);
  expect((await valueIn(read("quoted-merge-key/s.yaml"))).properties).toEqual({ "<<": { type: "integer" } });
  expect(await valueIn("<<: {a: 1}\n!!str <<: {b: 2}")).toEqual({ a: 1, "<<": { b: 2 } });
});

const crdOf = (openAPIV3Schema) => ({
  kind: "CustomResourceDefinition",
  spec: { names: { kind: "Widget" }, versions: [{ name: "v1", schema: { openAPIV3Schema } }] },
});

test("Kubernetes' constraints become a rule, or a comment with a note", async () => {
  const list = (type, items) => ({ type: "array", "x-kubernetes-list-type": type, items });
  const properties = {
    tags: list("set", { type: "string" }),
    args: list("atomic", { type: "string" }),
    ports: { ...list("map", record("name")), "x-kubernetes-list-map-keys": ["name"] },
    range: { ...record("min"), "x-kubernetes-validations": [{ rule: "has(self.min)" }] },
  };
  const result = await protoFor(
    crdOf({ type: "object", properties, "x-kubernetes-validations": [{ rule: "true" }] }),
    "rules",
  );
  expect(code(result.text)).toContain(
    "tags = 1 [(buf.validate.field).repeated.unique = true]; repeated string args = 2;",
  );
  expect(result.text.match(/(?<=Constraints: ).*/g)).toEqual([
    'x-kubernetes-validations [{"rule":"true"}]',
    'x-kubernetes-list-map-keys ["name"]',
    'x-kubernetes-validations [{"rule":"has(self.min)"}]',
  ]);
  expect(new Set(codesOf(result))).toEqual(new Set(["constraint-dropped"]));
});

test.each(["", "keep_json"])("a resource has the keys that its schema need not list: %j", async (list) => {
  const embedded = { type: "object", "x-kubernetes-embedded-resource": true };
  const properties = {
    pod: { ...embedded, ...record("kind") },
    any: { ...embedded, "x-kubernetes-preserve-unknown-fields": true },
  };
  const { text } = await protoFor(crdOf({ type: "object", properties }), list);
  const keys = { apiVersion: "v1", kind: "Pod", metadata: { name: "a" } };
  const report = await (await checkerOf(text)).check(asFile({ ...keys, pod: keys, any: { ...keys, b: 1 } }));
  expect(report.protobuf.parses).toBe(true);
  expect(code(text)).toContain("google.protobuf.Struct any = 2;");
});

test("tidy shares no types that differ in Kubernetes' constraints", async () => {
  const holder = (type) =>
    record("tags", { type: "array", "x-kubernetes-list-type": type, items: { type: "string" } });
  const { text } = await protoFor(crdOf({ properties: { a: holder("set"), b: holder("atomic") } }), "tidy");
  expect(text.match(/repeated string tags/g)).toHaveLength(2);
});
