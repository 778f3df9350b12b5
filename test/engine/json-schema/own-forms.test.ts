import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkerForSchema, compileProto, toSchemas } from "../../../src/engine/index.ts";
import { readValues } from "../../../src/engine/json/read.ts";
import { child, membersAt } from "../../../src/engine/json/tree.ts";
import { openSchema } from "../../../src/engine/json-schema/open.ts";
import { ownFormOf } from "../../../src/engine/json-schema/own-forms.ts";
import { asFile, code, convert, must, optionsOf, protoFor, sources } from "../../support/engine.ts";
import { GOOGLE_PROTOS, ROOT } from "../../support/files.ts";

const read = (path) => readFileSync(join(ROOT, "test/cases/to-proto", path), "utf8");
const PROTO = read("released-forms/forms.proto");
const WELL_KNOWN = ["Any", "Duration", "FieldMask", "Timestamp"].map((name) => `google.protobuf.${name}`);
const KEYS = ["int32", "uint32"].map((name) => `a key that is a whole number within ${name}`);

/** A plain double is `{"type": "number"}`, which is everyone's. */
const formsWanted = (isLenient) => [
  ...["bytes", "int64", "uint64", "int32", "uint32", "float", isLenient ? "double" : undefined],
  ...[...KEYS, "int64", "uint64"],
  ...WELL_KNOWN,
];

async function formsOfFields(text) {
  const index = must(await openSchema({ schema: asFile(text) }, "schema"));
  const fields = [...membersAt(index.documents[0].root, "properties")].filter(([key]) => key !== "$schema");
  return fields.map(([, { value }]) => {
    const node = child(value, "propertyNames") ?? child(child(value, "allOf"), "0") ?? value;
    const form = ownFormOf(index.targets.get(node) ?? node);
    return form?.type ?? form?.words;
  });
}

const formOf = async (schema) => ownFormOf(must(await readValues(asFile(schema)))[0]);

test.each([
  "",
  "lenient_scalars",
  "disallow_bigints_as_strings",
  "disallow_bigints_as_strings,lenient_scalars",
  "target=draft-07,annotate",
  "target=editor",
  "target=editor,lenient_scalars",
  "type_names_with_no_package,lenient_scalars",
])("every form that we write is known, with options %j", async (list) => {
  const { texts } = await convert(PROTO, list);
  expect(await formsOfFields(texts["M.json"])).toEqual(formsWanted(list.includes("lenient")));
});

test.each(["strict", "lenient"])("the %s forms of release 97d8caa are known", async (name) => {
  expect(await formsOfFields(read(`released-forms/${name}.json`))).toEqual(formsWanted(name === "lenient"));
});

test("a form is known when a user's type has taken its name", async () => {
  const proto = PROTO.replace(/}\n$/, "Timestamp own = 16; }\nmessage Timestamp { bool late = 1; }");
  const { texts } = await convert(proto, "type_names_with_no_package");
  expect(texts["M.json"]).toContain('Timestamp-form"');
  expect(await formsOfFields(texts["M.json"])).toEqual([...formsWanted(false), undefined]);
});

test.each(WELL_KNOWN)("%s is known as a root", async (name) => {
  const file = name.split(".")[2].replace("dM", "d_m").toLowerCase();
  const path = `google/protobuf/${file}.proto`;
  const text = readFileSync(join(GOOGLE_PROTOS, path), "utf8");
  const model = must(await compileProto(sources({ [path]: text })));
  const [output] = must(toSchemas(model, optionsOf("annotate,lenient_scalars")));
  expect((await formOf(output.text()))?.type).toBe(name);
});

test("what only resembles a form is left alone", async () => {
  const ours = JSON.parse(read("released-forms/strict.json")).$defs;
  const any = ours["google.protobuf.Any"];
  const lookalikes = [
    JSON.parse(read("lookalikes/quota.json")).$defs.bytes,
    { title: "google.protobuf.Timestamp", type: "string", format: "date-time" },
    { ...ours.bytes, maxLength: 8 },
    { ...ours.int64, format: "date" },
    { ...any, properties: { ...any.properties, title: {} } },
  ];
  expect(await Promise.all(lookalikes.map(formOf))).toEqual(lookalikes.map(() => undefined));
});

test("findings and samples follow a form under any name", async () => {
  const { texts } = await convert(PROTO, "type_names_with_no_package");
  const { input, output } = await protoFor(texts["M.json"]);
  const checker = must(await checkerForSchema(input, output));
  const { diagnostics } = await checker.check(asFile({ l: { "@type": "" }, m: "soon" }));
  expect(diagnostics.map(({ message }) => message).join("\n")).toMatch(
    /Expected an object whose "@type" names its message.*Expected a duration such as "1.5s"/s,
  );
  expect(JSON.parse(must(await checker.sample()))).toMatchObject({ b: "1001", m: "1.5s", n: "name" });
});

const RECURSIVE = `syntax = "proto3"; package a.v1; import "google/protobuf/duration.proto";
// A node.
message Node { sint64 size = 3; google.protobuf.Duration age = 5; repeated Node children = 7; Leaf leaf = 8; }
message Leaf { Node parent = 2; }`;

test.each(["", ",annotate", ",disallow_additional_properties"])(
  "an editor's schema comes back as a plain one does: %j",
  async (list) => {
    const back = async (target) => {
      const { texts } = await convert(RECURSIVE, `target=${target}${list}`);
      return code((await protoFor(texts["Node.json"])).text);
    };
    expect(await back("editor")).toBe(await back("draft-07"));
  },
);

test("a $schema key has a field with keep_json, and where it is the user's own", async () => {
  const { texts } = await convert(RECURSIVE, "target=editor");
  expect((await protoFor(texts["Node.json"], "keep_json")).text).toContain('json_name = "$schema"');
  const own = { type: "object", properties: { $schema: { type: "string" } } };
  expect((await protoFor(own)).text).toContain('json_name = "$schema"');
});
