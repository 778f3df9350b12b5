import { expect, test } from "vitest";
import { compileProto } from "../../../src/engine/index.ts";
import { builtinPaths } from "../../../src/engine/proto/builtins.ts";
import { registryOf } from "../../judges/buf.ts";
import { codesOf, convert, PROTO3, sources } from "../../support/engine.ts";

// The files in the include folder of protoc 36.
const SHIPPED_WITH_PROTOC =
  `any api c_sharp_features compiler/plugin cpp_features cpp_file_options cpp_options
  descriptor duration empty field_mask go_features java_features json_enumvalue_options json_options
  source_context struct timestamp type wrappers`
    .split(/\s+/)
    .map((name) => `google/protobuf/${name}.proto`);

test("google/protobuf holds the files that protoc ships, and no others", () => {
  expect(
    builtinPaths()
      .filter((path) => path.startsWith("google/protobuf/"))
      .sort(),
  ).toEqual(SHIPPED_WITH_PROTOC);
});

test("every built-in file loads without a diagnostic", async () => {
  const imports = builtinPaths().map((path) => `import "${path}";`);
  const { value, diagnostics } = await compileProto(sources(PROTO3 + imports.join("\n")));
  expect(diagnostics).toEqual([]);
  expect(value.files).toHaveLength(imports.length + 1);
});

test.each(["2023", "2024"])(
  "edition %s takes the features of Go, Java and C++, as buf does",
  async (edition) => {
    const text = `edition = "${edition}";
    import "google/protobuf/cpp_features.proto";
    import "google/protobuf/go_features.proto";
    import "google/protobuf/java_features.proto";
    option features.(pb.go).api_level = API_OPAQUE;
    message M {
      string name = 1 [features.(pb.cpp).string_type = VIEW];
      pb.JavaFeatures.Utf8Validation check = 2;
    }`;
    await registryOf({ "a.proto": text });
    const { texts, diagnostics } = await convert(text);
    expect(diagnostics).toEqual([]);
    expect(JSON.parse(texts["M.json"]).$defs["pb.JavaFeatures.Utf8Validation"].enum).toContain("VERIFY");
  },
);

test.each([
  ["google.longrunning.Operation", "google/longrunning/operations.proto", "done"],
  ["google.iam.v1.Policy", "google/iam/v1/policy.proto", "bindings"],
])("%s is built in, with or without its import", async (type, path, key) => {
  const message = `message M { ${type} a = 1; }`;
  const imported = await convert(`${PROTO3}import "${path}"; ${message}`);
  expect(imported.diagnostics).toEqual([]);
  expect(JSON.parse(imported.texts["M.json"]).$defs[type].properties).toHaveProperty(key);
  const implied = await convert(PROTO3 + message);
  expect(codesOf(implied)).toEqual(["implied-import"]);
  expect(implied.texts).toEqual(imported.texts);
});
