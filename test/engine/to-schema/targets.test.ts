import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { EVERYTHING } from "../../inputs/everything.ts";
import { breakingChanges } from "../../judges/buf.ts";
import { editorFor } from "../../judges/editor.ts";
import { redoclyProblems } from "../../judges/redocly.ts";
import { toolFaults } from "../../judges/tool-rules.ts";
import {
  ACCEPTS,
  ajvFor,
  asFile,
  checkerOf,
  code,
  codesOf,
  convert,
  must,
  PROTO3,
  protoFor,
} from "../../support/engine.ts";
import { ROOT, readCase } from "../../support/files.ts";

const schemaOf = async (source, list) => JSON.parse((await convert(source, list)).outputs[0].text());

describe("tool", () => {
  const SOURCE = `${PROTO3}import "google/api/field_behavior.proto"; import "google/protobuf/timestamp.proto";
    import "buf/validate/validate.proto";
    service Trees {
      // Plants a tree.
      rpc Plant(PlantRequest) returns (Tree);
    }
    message PlantRequest {
      // What to plant.
      Tree tree = 1 [(google.api.field_behavior) = REQUIRED];
      oneof place { string plot_id = 2; Point point = 3; }
      Season season = 4 [(buf.validate.field).enum.not_in = 0];
      int64 seeds = 5 [(buf.validate.field).int64.gte = 0];
      string odd = 6 [json_name = "o d d"];
      map<string, string> labels = 7;
    }
    message Tree {
      Tree graft = 1 [(google.api.field_behavior) = REQUIRED];
      google.protobuf.Timestamp planted_at = 2 [(google.api.field_behavior) = OUTPUT_ONLY];
      google.protobuf.Timestamp due_at = 3;
    }
    message Point { float x = 1; }
    enum Season { SEASON_UNSPECIFIED = 0; SPRING = 1; }`;

  test("keeps to the providers' rules, and loses no description", async () => {
    const result = await convert(SOURCE, "target=tool");
    const schema = JSON.parse(result.texts["PlantRequest.json"]);
    expect(Object.keys(result.texts)).toEqual(["PlantRequest.json", "Tree.json", "Point.json"]);
    expect(toolFaults(schema)).toEqual([]);
    expect(schema.description).toBe(
      "Plants a tree.\nSet at most one of: plotId, point.\ntree: What to plant.",
    );
    expect(schema.properties).toMatchObject({
      tree: { $ref: "#/$defs/Tree" },
      point: { properties: { x: { type: "number" } } },
      season: { type: "string", enum: ["SPRING"] },
      seeds: { description: "Must be a whole number from 0 to 9223372036854775807." },
      odd: { type: "string" },
    });
    expect(schema.$defs.Tree.properties.dueAt).toEqual({ type: "string", format: "date-time" });
    expect(Object.keys(schema.$defs.Tree.properties)).toEqual(["graft", "dueAt"]);
    expect(codesOf(result).sort()).toEqual([
      "not-in-strict-mode",
      "not-in-strict-mode",
      "required-cycle",
      "unsafe-key",
    ]);
  });

  test("says what each allowed enum value means", async () => {
    const source = (long) => `${PROTO3}import "buf/validate/validate.proto";
      message Get {
        // Which view.
        View view = 1;
        repeated View views = 2;
        View set = 3 [(buf.validate.field).enum.not_in = 1];
        View basic = 4 [(buf.validate.field).enum.const = 1];
      }
      // How much.
      enum View {
        VIEW_UNSPECIFIED = 0;
        // Only
        // ${long}.
        BASIC = 1;
        OLD = 2 [deprecated = true];
      }`;
    const { view, views, set, basic } = (await schemaOf(source("names"), "target=tool")).properties;
    expect([view, views, set, basic].map(({ description }) => description)).toEqual([
      "Which view.\nHow much.\nBASIC: Only names.\nOLD: Deprecated.",
      "BASIC: Only names.\nOLD: Deprecated.",
      "How much.\nOLD: Deprecated.",
      "BASIC: Only names.",
    ]);
    const large = await schemaOf(source("a".repeat(300)), "target=tool");
    expect(large.properties.view).toEqual({ $ref: "#/$defs/View" });
    expect(large.$defs.View.description).toMatch(/^How much.\nBASIC: Only a+.\nOLD: Deprecated.$/);
  });

  test("its rules are ones that the plain schema breaks", async () => {
    expect(toolFaults(await schemaOf(SOURCE, "enforce_oneof,json_fieldnames")).length).toBeGreaterThan(5);
  });

  test.each([
    "",
    "allow_null_values,all_fields_required,disallow_additional_properties",
    `${ACCEPTS},bundle,annotate`,
  ])("holds for every kind of field under %j", async (list) => {
    for (const text of Object.values((await convert(EVERYTHING, `${list},target=tool`)).texts)) {
      expect(toolFaults(JSON.parse(text))).toEqual([]);
      ajvFor(text);
    }
  });

  test("says why protobuf rejects two members of a oneof, and what the target overrules", async () => {
    const checker = await checkerOf(
      `${PROTO3}message M { oneof o { string a = 1; string b = 2; } }`,
      "target=tool",
    );
    const { isValid, difference } = await checker.check(asFile({ a: "", b: "" }));
    expect([isValid, difference.reason]).toEqual([true, expect.stringContaining("described in words")]);
    expect(codesOf(await convert(`${PROTO3}message M {}`, "target=tool,bundle,json_fieldnames"))).toEqual([
      "decided-by-target",
    ]);
  });
});

describe("editor", () => {
  const SOURCE = `${PROTO3}package a; import "google/protobuf/any.proto"; import "google/protobuf/duration.proto";
    message Config {
      // How long to wait.
      google.protobuf.Duration idle_time = 1;
      Mode mode = 2;
      oneof route { string host = 3; string path = 4; }
      string old = 5 [deprecated = true];
      google.protobuf.Any filter = 6;
      Config next = 7;
    }
    message Cache {
      // In megabytes.
      int32 size = 1;
      oneof store { string disk = 2; bool memory = 3; }
    }
    enum Mode {
      MODE_UNSPECIFIED = 0;
      // Skips the checks.
      FAST = 1;
    }`;
  const CACHE = '"@type": "type.googleapis.com/a.Cache"';

  /** `|` marks the cursor. */
  const inEditor = async (list, marked) =>
    editorFor(await schemaOf(SOURCE, `target=editor,expand_any,${list}`))(marked);

  describe.each(["disallow_additional_properties", ACCEPTS])("under %s", (list) => {
    const open = (marked) => inEditor(list, marked);

    test("completes and explains keys and values, also inside an Any", async () => {
      const labels = async (marked) => (await (await open(marked)).offers()).map(({ label }) => label);
      expect(await labels("{|}")).toEqual(expect.arrayContaining(["$schema", "idle_time", "mode"]));
      expect(await labels(`{"filter": {${CACHE}, |}}`)).toEqual(expect.arrayContaining(["size", "disk"]));
      expect(await labels('{"filter": {"@type": |}}')).toContain('"type.googleapis.com/a.Cache"');
      const values = await (await open('{"mode": |}')).offers();
      expect(values.find(({ label }) => label === '"FAST"').documentation).toBe("Skips the checks.");
      expect(await (await open('{"idle_|time": "1s"}')).hover()).toContain("How long to wait.");
      expect(await (await open(`{"filter": {${CACHE}, "si|ze": 1}}`)).hover()).toContain("In megabytes.");
    });

    test("marks the offending key or value, in words", async () => {
      const errors = async (text) => (await (await open(text)).errors()).sort();
      const clash = "Only one of host, path can be set.";
      expect(await errors('{"host": "a", "path": "b"}')).toEqual([
        ['"host"', clash],
        ['"path"', clash],
      ]);
      expect(
        (await errors(`{"filter": {${CACHE}, "disk": "a", "memory": true}}`)).map(([key]) => key),
      ).toEqual(['"disk"', '"memory"']);
      expect((await errors(`{"filter": {${CACHE}, "sise": 1}}`)).map(([key]) => key)).toEqual(['"sise"']);
      expect(await errors('{"idle_time": "5m"}')).toEqual([['"5m"', 'Expected a duration such as "1.5s".']]);
      expect((await errors('{"old": ""}')).map(([, message]) => message)).toEqual(["old is deprecated."]);
    });
  });

  test("marks both spellings of one field, and lets a null stand beside a member", async () => {
    const errors = async (text) =>
      (await (await inEditor(ACCEPTS, text)).errors()).map(([key]) => key).sort();
    expect(await errors('{"idle_time": "1s", "idleTime": "1s"}')).toEqual(['"idleTime"', '"idle_time"']);
    expect(await errors('{"host": "a", "path": null}')).toEqual([]);
  });

  test("lets $schema through at the root alone", async () => {
    const read = (name) => readFileSync(join(ROOT, "test/cases/to-schema/schema-key", name), "utf8");
    const verdict = async (source, list, payload) =>
      (await checkerOf(source, `disallow_additional_properties,${list}`)).check(asFile(payload));
    const report = await verdict(read("config.proto"), "target=editor", read("p.json"));
    expect([report.isValid, report.protobuf.parses, codesOf(report)]).toEqual([true, true, ["schema-key"]]);
    expect((await verdict(read("config.proto"), "", read("p.json"))).isValid).toBe(false);
    expect((await verdict(SOURCE, "target=editor", { next: { $schema: "" } })).isValid).toBe(false);
  });

  test("a clash is a sentence in our own findings too", async () => {
    const { diagnostics } = await (await checkerOf(SOURCE, "target=editor")).check(
      asFile({ host: "", path: "" }),
    );
    expect(diagnostics.map(({ message }) => message)).toContain(
      'The key "path" cannot be set beside "host".',
    );
  });
});

test("openapi is one document that Redocly accepts, and that converts back", async () => {
  const { texts } = await convert(EVERYTHING, `${ACCEPTS},annotate,expand_any,target=openapi`);
  expect(Object.keys(texts)).toEqual(["openapi.json"]);
  expect(await redoclyProblems(texts["openapi.json"])).toEqual([]);
  expect(await redoclyProblems(texts["openapi.json"].replaceAll("components/schemas", "$defs"))).not.toEqual(
    [],
  );
  const plain = (await convert(EVERYTHING, "annotate,target=openapi")).texts["openapi.json"];
  expect(await breakingChanges(EVERYTHING, (await protoFor(plain)).text, "WIRE_JSON")).toBe("");
});

describe.each(["2020-12", "draft-07"])("expand_any in %s", (target) => {
  const SOURCE = `${PROTO3}package a; import "google/protobuf/any.proto";
    message Box { google.protobuf.Any content = 1; } message Cache { int32 size = 1; }`;
  const packed = (name, rest) => ({ "@type": `example.com/${name}`, ...rest });

  test.each([
    [packed("a.Cache", { size: 1 }), true],
    [packed("a.Cache", { size: "big" }), false],
    [packed("a.Cache", { sise: 1 }), false],
    [packed("b.a.Cache", { sise: 1 }), true],
    [packed("a.Box", { content: packed("a.Cache", { size: true }) }), false],
    [packed("google.protobuf.Duration", { value: "1s" }), true],
    [packed("google.protobuf.Duration", { value: 1 }), false],
    [packed("google.protobuf.Int64Value", {}), false],
    [packed("google.protobuf.Any", { value: packed("a.Cache", { size: 1 }) }), true],
    [{ size: 1 }, false],
    [{}, true],
  ])("%j is valid: %s", async (content, isValid) => {
    const { outputs } = await convert(SOURCE, `expand_any,disallow_additional_properties,target=${target}`);
    expect(ajvFor(outputs[0].text())({ content })).toBe(isValid);
  });

  test("is offered at each Any, and keeps @type out of other places", async () => {
    expect((await convert(SOURCE, `target=${target}`)).diagnostics).toMatchObject([
      { fix: { options: { expand_any: true } } },
    ]);
    const { outputs, diagnostics } = await convert(
      SOURCE,
      `expand_any,disallow_additional_properties,target=${target}`,
    );
    expect([ajvFor(outputs[0].text())(packed("a.Box")), diagnostics]).toEqual([false, []]);
  });
});

test("id_base gives each file its $id", async () => {
  const source = `${PROTO3}package a.b; message M { M next = 1; }`;
  const schema = await schemaOf(source, "id_base=https://example.com/s/,prefix_schema_files_with_package");
  expect(schema.$id).toBe("https://example.com/s/a.b/M.json");
  expect(ajvFor(JSON.stringify(schema))({ next: { next: 1 } })).toBe(false);
  expect(codesOf(await convert(source, "id_base=a#b"))).toEqual(["bad-option"]);
});

describe.each(["target=tool", "target=editor,expand_any", "target=openapi"])("%s", (list) => {
  test("gives a sample that the schema and protobuf take", async () => {
    const checker = await checkerOf(EVERYTHING, `${list},disallow_additional_properties`);
    const sample = await checker.sample();
    const { isValid, protobuf, diagnostics } = await checker.check(asFile(must(sample)));
    expect([isValid, protobuf.parses, sample.diagnostics, diagnostics]).toEqual([true, true, [], []]);
  });

  test("links each field to its property", async () => {
    const source = `${PROTO3}message M { string name = 1; M next = 2; }`;
    const [output] = (await convert(source, list)).outputs;
    const linked = (declaration) => {
      const { output: span } = output
        .sourceMap()
        .find(({ source: { start } }) => source.startsWith(declaration, start));
      return output.text().slice(span.start, span.end);
    };
    expect(linked("string name")).toBe('"name": { "type": "string" }');
    expect(linked("M next")).toMatch(/^"next": \{ "\$ref": "#.*" \}$/);
  });
});

describe("openapi, for code generators", () => {
  const schemasOf = async (source, list = "") =>
    (await schemaOf(source, `target=openapi,${list}`)).components.schemas;

  test("int64-format: a 64-bit integer has its format beside its pattern", async () => {
    const { int64 } = await schemasOf(readCase("to-schema/int64-format/disk.proto"));
    expect(int64).toEqual({ type: "string", pattern: expect.any(String), format: "int64" });
  });

  test("so has one with rules, and one that is a number", async () => {
    const source = `${PROTO3}import "buf/validate/validate.proto";
      message M { fixed64 a = 1 [(buf.validate.field).fixed64.lt = 9]; sint64 b = 2; }`;
    expect((await schemasOf(source)).M.properties.a.format).toBe("uint64");
    expect((await schemasOf(source, "disallow_bigints_as_strings")).M.properties.b).toMatchObject({
      type: "integer",
      format: "int64",
    });
  });

  // openapi-typescript 7.13 types an object without this as Record<string, never>.
  test("openapi-struct: a Struct is an open dictionary", async () => {
    const schemas = await schemasOf(readCase("to-schema/openapi-struct/job.proto"));
    expect(schemas["desk.v1.Job"].properties.settings).toEqual({
      type: "object",
      additionalProperties: true,
    });
  });

  test.each(["", "lenient_scalars", "disallow_bigints_as_strings"])(
    "these come back as their own types under %j",
    async (list) => {
      const source = `${PROTO3}import "google/protobuf/any.proto"; import "google/protobuf/struct.proto";
      message M { int64 a = 1; uint64 b = 2; google.protobuf.Struct c = 3; google.protobuf.Any d = 4; }`;
      const { text } = await protoFor(await schemaOf(source, `target=openapi,${list}`));
      expect(code(text)).toMatch(/ int64 a = 1;.* uint64 b = 2;.*\.Struct c = 3;.*\.Any d = 4;/);
    },
  );
});
