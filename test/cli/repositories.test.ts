import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buf, bufImage } from "../judges/buf.ts";
import { filesIn, twinschema } from "../support/commands.ts";
import { ajvFor, PROTO3 } from "../support/engine.ts";
import { ROOT, withFolder } from "../support/files.ts";

const proto = (pack, body, ...imports) =>
  `${PROTO3}package ${pack};\n${imports.map((path) => `import "${path}";\n`).join("")}${body}`;
const MONEY = proto("google.type", "message Money { string own_copy = 1; }");
const SALE = proto("till", "message Sale { google.type.Money total = 1; }", "google/type/money.proto");
const BROKEN = "This is no proto.";

function schemasOf(cwd, ...args) {
  const { status, stderr } = twinschema(["to-schema", "--strict", "-o", "out", ...args], { cwd });
  expect(status, stderr).toBe(0);
  return { stderr, files: filesIn(join(cwd, "out")) };
}

const REPOSITORIES = {
  "v2 with two modules, and files outside them": {
    "buf.yaml": "version: v2\nmodules:\n  - path: proto\n  - path: ./vendor/\n",
    "proto/till/sale.proto": SALE,
    "vendor/google/type/money.proto": MONEY,
    "docs/sketch.proto": BROKEN,
  },
  "v2 with excludes and includes": {
    "buf.yaml": JSON.stringify({
      version: "v2",
      modules: [
        { path: ".", excludes: ["third_party", "till/old"] },
        { path: "third_party", includes: ["third_party/google"] },
      ],
    }),
    "till/sale.proto": SALE,
    "till/old/sale.proto": SALE,
    "third_party/google/type/money.proto": MONEY,
    "third_party/other/x.proto": BROKEN,
  },
  "buf.work.yaml with a module's own excludes": {
    "buf.work.yaml": "version: v1\ndirectories: [api, vendor]\n",
    "api/buf.yaml": "version: v1\nbuild:\n  excludes: [testdata]\n",
    "api/till/sale.proto": SALE,
    "api/testdata/x.proto": BROKEN,
    "vendor/google/type/money.proto": MONEY,
  },
  "v1beta1 with roots": {
    "buf.yaml": "version: v1beta1\nbuild:\n  roots: [api, vendor]\n  excludes: [api/old]\n",
    "api/till/sale.proto": SALE,
    "api/old/x.proto": BROKEN,
    "vendor/google/type/money.proto": MONEY,
  },
};

describe("a repository gives the schemas of the image that buf builds of it", () => {
  function expectSameAsBuf(cwd) {
    const image = JSON.parse(buf(["build", "-o", "-#format=json"], { cwd }).stdout);
    const names = image.file.flatMap(({ messageType }) => messageType.map(({ name }) => `${name}.json`));
    const { files } = schemasOf(cwd, ".");
    expect(Object.keys(files).sort()).toEqual(names.sort());
    expect(files["Sale.json"]).toContain("own_copy");
  }

  test.each(Object.entries(REPOSITORIES))("%s", (_, files) => withFolder(files, expectSameAsBuf));

  test("an excluded folder whose parts are linked in, as in Istio's API", () => {
    const files = {
      "buf.yaml": "version: v1\nbuild:\n  excludes: [common-protos]\n",
      "till/sale.proto": SALE,
      "common-protos/google/type/money.proto": MONEY,
      "common-protos/istio.io/till/sale.proto": SALE,
    };
    return withFolder(files, (cwd) => {
      symlinkSync("common-protos/google", join(cwd, "google"));
      expectSameAsBuf(cwd);
    });
  });
});

describe("what buf leaves out", () => {
  const FILES = {
    ...REPOSITORIES["v2 with two modules, and files outside them"],
    "docs/sketch.proto": proto("x", "message X {}"),
  };

  test("gets a note", () =>
    withFolder(FILES, (cwd) => {
      expect(schemasOf(cwd, ".").stderr).toMatch(/^buf\.yaml: note: .* leave out "docs\/sketch\.proto"/);
    }));

  test.each(["docs", "docs/sketch.proto"])("is converted when it is named, as %s", (name) =>
    withFolder(FILES, (cwd) => expect(Object.keys(schemasOf(cwd, name).files)).toEqual(["X.json"])),
  );

  test("is left out of a workspace below the named folder too", () => {
    const nested = Object.fromEntries(Object.entries(FILES).map(([path, text]) => [`api/${path}`, text]));
    return withFolder(nested, (cwd) =>
      expect(Object.keys(schemasOf(cwd, ".").files)).toEqual(["Money.json", "Sale.json"]),
    );
  });
});

test.each([
  {
    layout: "a vendor folder",
    files: { "till/sale.proto": SALE, "vendor/google/type/money.proto": MONEY },
    name: ".",
  },
  {
    layout: "an import root",
    files: { "api/till/sale.proto": SALE, "api/google/type/money.proto": MONEY },
    name: "api/till/sale.proto",
  },
])("without a buf.yaml, the copy of a built-in file in $layout wins", ({ files, name }) =>
  withFolder(files, (cwd) => expect(schemasOf(cwd, name).files["Sale.json"]).toContain("own_copy")),
);

test("vendored-builtin: both commands take the workspace", () => {
  const cwd = join(ROOT, "test/cases/to-schema/vendored-builtin");
  expect(twinschema(["to-schema", "--strict", "."], { cwd }).status).toBe(0);
  expect(twinschema("validate --against . --message till.Sale p.json".split(" "), { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^p\.json: valid/),
    stderr: "",
  });
});

test.each([
  { body: "message M { acme.Part part = 1; }", isAdvised: true },
  { body: "message M { int32 n = 1 [(acme.tag) = 1]; }", isAdvised: false },
])("a dependency that is missing and needed leads to buf build: $body", ({ body, isAdvised }) => {
  const files = {
    "buf.yaml": "version: v2\ndeps: [buf.build/acme/parts]\n",
    "a.proto": proto("a", body, "acme/part.proto"),
  };
  return withFolder(files, (cwd) => {
    const { stderr } = twinschema(["to-schema", "."], { cwd });
    expect(/^buf\.yaml: note: .*buf\.build\/acme\/parts.*buf build -o/m.test(stderr), stderr).toBe(isAdvised);
  });
});

test("to-schema --with loads types for expand_any, and gives them no schemas", async () => {
  const cache = { "plugins/cache.proto": proto("plugins", "message Cache { int32 size = 1; }") };
  const files = {
    ...cache,
    "host.proto": proto(
      "host",
      "message Host { google.protobuf.Any plugin = 1; }",
      "google/protobuf/any.proto",
    ),
    "plugins.binpb": await bufImage(cache),
  };
  for (const further of ["plugins", "plugins/cache.proto", "plugins.binpb"])
    await withFolder(files, (cwd) => {
      const schemas = schemasOf(cwd, "--opt", "expand_any", "--with", further, "host.proto").files;
      expect(Object.keys(schemas)).toEqual(["Host.json"]);
      const validate = ajvFor(schemas["Host.json"]);
      expect(validate({ plugin: { "@type": "x/plugins.Cache", size: "big" } }), further).toBe(false);
    });
});
