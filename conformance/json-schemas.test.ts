import { existsSync, readdirSync } from "node:fs";
import { fromBinary, fromJson, toBinary, toJson } from "@bufbuild/protobuf";
import { describe, expect, test } from "vitest";
import { checkerForSchema, toProto } from "../src/engine/index.ts";
import { javaClashes } from "../test/judges/api-checks.ts";
import { buf, lintFindings } from "../test/judges/buf.ts";
import { descriptorSet, javaFor, protocRegistry } from "../test/judges/protoc.ts";
import { asFile, must } from "../test/support/engine.ts";
import { withFolder } from "../test/support/files.ts";
import { hasCorpus, ifCorpus, inCorpus, readCorpus } from "./corpora.ts";

const corpus = ifCorpus("json-schemas", () =>
  readdirSync(inCorpus("json-schemas"))
    .filter((name) => existsSync(inCorpus("json-schemas", name, "schema.json")))
    .map((name) => ({
      name,
      schema: asFile(readCorpus("json-schemas", name, "schema.json"), `${name}.json`),
      instances: readdirSync(inCorpus("json-schemas", name, "valid")).map((file) =>
        asFile(readCorpus("json-schemas", name, "valid", file), `${name}/${file}`),
      ),
    })),
);

/** Each schema in a package of its own, so that one run of protoc judges them all. */
async function convertAll(options) {
  const converted = [];
  for (const [index, item] of corpus.entries()) {
    const input = { schema: item.schema, options: { ...options, package: `s${index}.v1` } };
    const output = must(await toProto(input));
    converted.push({ ...item, input, output, path: `s${index}/v1/${output.name}` });
  }
  return { converted, files: Object.fromEntries(converted.map(({ path, output }) => [path, output.text()])) };
}

/** An instance's scalars and empty containers, each with its path. Nulls are no values. */
function leaves(value, path = []) {
  if (value === null) return [];
  if (typeof value !== "object" || (path.length > 0 && Object.keys(value).length === 0))
    return [{ path, value }];
  return Object.entries(value).flatMap(([key, inner]) =>
    path.length === 0 && key === "$schema" ? [] : leaves(inner, [...path, key]),
  );
}

function landsInTypedField(message, path) {
  const field = message.fields.find(({ jsonName }) => jsonName === path[0]);
  if (!field || /^google\.protobuf\.(Value|Struct|ListValue)$/.test(field.message?.typeName)) return false;
  const rest = path.slice(field.fieldKind === "list" || field.fieldKind === "map" ? 2 : 1);
  return rest.length === 0 || (field.message !== undefined && landsInTypedField(field.message, rest));
}

function roundTrip(type, instance) {
  const back = toJson(
    type,
    fromBinary(type, toBinary(type, fromJson(type, instance, { ignoreUnknownFields: true }))),
  );
  const values = leaves(instance);
  // Protobuf cannot tell an empty list or map from none, so it prints neither.
  const isKept = ({ path, value }) =>
    typeof value === "object" ||
    [value, ...(typeof value === "number" ? [`${value}`] : [])].includes(
      path.reduce((inner, key) => inner?.[key], back),
    );
  const typed = values.filter((leaf) => isKept(leaf) && landsInTypedField(type, leaf.path));
  return {
    parses: 1,
    whole: Number(values.every(isKept)),
    typed: values.length > 0 ? typed.length / values.length : undefined,
  };
}

describe.skipIf(!hasCorpus("json-schemas"))("SchemaStore's schemas", () => {
  test.each([{}, { tidy: true }])("compile, suit Java and pass buf lint with %o", async (options) => {
    const { converted, files } = await convertAll(options);
    expect(converted).toHaveLength(254);
    expect((await javaFor(files)).flatMap(javaClashes)).toEqual([]);
    expect(await lintFindings(files)).toBe("");
  });

  test.skipIf(!hasCorpus("protovalidate")).each([{ rules: true }, { rules: true, keep_json: true }])(
    "compile with %o",
    async (options) => {
      const { files } = await convertAll(options);
      expect(
        Object.values(files).filter((text) => text.includes("(buf.validate.field)")).length,
      ).toBeGreaterThan(100);
      await descriptorSet(files, [inCorpus("protovalidate")]);
    },
  );

  test("compile with keep_json, and carry their instances", async () => {
    const { converted, files } = await convertAll({ keep_json: true });
    const registry = await protocRegistry(files);
    const results = converted.flatMap(({ output, instances }) =>
      instances.flatMap(({ text, path }) => {
        const instance = JSON.parse(text);
        if (typeof instance !== "object" || instance === null || Array.isArray(instance)) return [];
        try {
          return roundTrip(registry.getMessage(output.typeName ?? [...output.schemas.keys()][0]), instance);
        } catch (error) {
          return { parses: 0, whole: 0, typed: 0, error: `${path}: ${error.message}` };
        }
      }),
    );
    const mean = (key) => {
      const counted = results.map((result) => result[key]).filter((value) => value !== undefined);
      return (100 * counted.reduce((sum, value) => sum + value, 0)) / counted.length;
    };
    console.log(
      `${results.length} instances: ${mean("parses").toFixed(1)}% parse, ${mean("whole").toFixed(1)}% come back whole, ${mean("typed").toFixed(1)}% of values are typed`,
    );
    expect(mean("parses"), results.flatMap(({ error }) => error ?? []).join("\n")).toBeGreaterThanOrEqual(99);
    expect(mean("whole")).toBeGreaterThanOrEqual(85);
    expect(mean("typed")).toBeGreaterThanOrEqual(68);
  });

  test("accept their instances, or fail only on a format", async () => {
    const wrong = [];
    for (const { name, input, output, instances } of (await convertAll({})).converted) {
      const { value: checker, diagnostics } = await checkerForSchema(input, output);
      if (!checker) wrong.push([name, diagnostics[0].message]);
      for (const instance of checker ? instances : []) {
        const error = (await checker.check(instance)).diagnostics.find(
          ({ severity, code }) => severity === "error" && code !== "format",
        );
        if (error) wrong.push([instance.path, error.message]);
      }
    }
    expect(wrong).toEqual([]);
  });

  test.each([{}, { keep_json: true }])(
    "keep their wire and JSON form when properties are reordered, added and removed: %o",
    async (options) => {
      const { converted, files } = await convertAll(options);
      const editor = (text) => (key, value) => {
        const entries = key === "properties" && value?.constructor === Object ? Object.entries(value) : [];
        if (entries.length < 3 || entries.some(([, inner]) => inner?.constructor !== Object)) return value;
        // A key that is described elsewhere too would not be removed, but change its type.
        const plain = entries.findIndex(
          ([name, inner]) => inner.type === "boolean" && text.split(`"${name}":`).length === 2,
        );
        return Object.fromEntries([
          ["aaNew", { type: "string" }],
          ...entries.filter((_, index) => index !== plain).reverse(),
        ]);
      };
      const later = {};
      for (const { input, path } of converted) {
        const schema = asFile(JSON.parse(input.schema.text, editor(input.schema.text)), input.schema.path);
        later[`new/${path}`] = must(
          await toProto({ ...input, schema, previous: asFile(files[path], "old.proto") }),
        ).text();
      }
      const config = "version: v2\nbreaking:\n  use: [WIRE_JSON]\n";
      const before = Object.fromEntries(Object.entries(files).map(([path, text]) => [`old/${path}`, text]));
      const { stdout, stderr } = await withFolder(
        { ...before, ...later, "old/buf.yaml": config, "new/buf.yaml": config },
        (cwd) => buf(["breaking", "new", "--against", "old"], { cwd }),
      );
      expect(Object.values(later).filter((text) => text.includes("reserved ")).length).toBeGreaterThan(100);
      expect((stdout + stderr).slice(0, 6000)).toBe("");
    },
  );

  test("convert to the same text when given their own output as the previous one", async () => {
    for (const { name, input, output } of (await convertAll({})).converted) {
      expect(
        must(await toProto({ ...input, previous: asFile(output.text(), "old.proto") })).text(),
        name,
      ).toBe(output.text());
    }
  });
});
