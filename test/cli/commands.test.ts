import { spawn } from "node:child_process";
import { once } from "node:events";
import { get } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { EVERYTHING } from "../inputs/everything.ts";
import { bufImage } from "../judges/buf.ts";
import { filesIn, TWINSCHEMA, twinschema } from "../support/commands.ts";
import { convert, PROTO3 } from "../support/engine.ts";
import { withFolder } from "../support/files.ts";

const SCHEMA = '{"type": "object", "properties": {"n": {"type": "integer", "minimum": 1}}}';
const FILES = {
  "protos/a.proto": `${PROTO3}import "lib/b.proto";\nmessage A { B b = 1; }\nmessage Second {}`,
  "protos/lib/b.proto": `${PROTO3}message B { int32 n = 1; }`,
  "bad.proto": `${PROTO3}message Bad {\n  strng s = 1;\n}`,
  "my-config.json": SCHEMA,
  "other/MyConfig.yaml": "type: object",
  "good.json": '{"b": {"n": 1}}',
  "lines.jsonl": '{"n": 1}\n{"n": 0}\n',
};
const inFolder = (use) =>
  withFolder(FILES, (cwd) => use((line, input) => twinschema(line.split(" "), { cwd, input }), cwd));

test("to-schema prints its first output and names the others", () =>
  inFolder((run) => {
    for (const line of ["to-schema -I protos protos/a.proto", "to-schema -Iprotos a.proto"]) {
      const { status, stdout, stderr } = run(line);
      expect([status, Object.keys(JSON.parse(stdout).$defs)]).toEqual([0, ["B"]]);
      expect(stderr).toMatch(/note: .*Second\.json/);
    }
  }));

test("a file outside the current folder is its own root", () =>
  inFolder((_, folder) =>
    expect(
      twinschema(["to-schema", "--strict", "../protos/a.proto"], { cwd: join(folder, "other") }).status,
    ).toBe(0),
  ));

test("one bad input does not stop the others, and its error has a place", () =>
  inFolder((run, folder) => {
    const { status, stderr } = run("to-schema -o out/deep bad.proto absent.proto protos/lib/b.proto");
    expect([status, Object.keys(filesIn(join(folder, "out/deep")))]).toEqual([1, ["B.json"]]);
    expect(stderr).toBe(
      'absent.proto: error: There is no such file.\nbad.proto:3:3: error: Unknown type "strng". Did you mean "string"?\n',
    );
  }));

test.each([
  ["to-schema -I . protos/a.proto", 0, /a\.proto:2:8: warning: /],
  ["to-schema --strict -I . protos/a.proto", 1, /warning/],
  ["to-schema --opt bundel protos/lib/b.proto", 0, /Did you mean "bundle"/],
  ["to-schema --opt target=3 bad.proto", 2, /one of 2020-12/],
  ["to-shema a.proto", 2, /Did you mean "to-schema"/],
  ["to-schema", 2, /at least one file/],
  ["to-proto --previos x my-config.json", 2, /--previous/],
  ["to-proto -o out my-config.json other/MyConfig.yaml", 1, /both be written to my_config\.proto/],
  ["to-schema my-config.json", 1, /looks like JSON/],
  ["to-proto bad.proto", 1, /looks like a \.proto/],
  ["serve --port http", 2, /takes a number/],
  ["validate good.json", 2, /--against/],
  ["validate --against protos/a.proto -I protos good.json", 0, /first message/],
  ["validate --against protos/a.proto -I protos --message Secnd good.json", 2, /"Second"/],
  [
    "validate --against protos/lib/b.proto --message B --opt disallow_additional_properties good.json",
    1,
    /^good\.json:1:2: error: /,
  ],
  [
    "validate --against my-config.json lines.jsonl",
    1,
    /^lines\.jsonl:2:7: error: Expected a number of at least 1\./,
  ],
])("%s exits with %i", (line, status, message) =>
  inFolder((run) => expect(run(line)).toMatchObject({ status, stderr: expect.stringMatching(message) })),
);

test("to-proto names its files, keeps numbers, and reads standard input", () =>
  inFolder((run, folder) => {
    run("to-proto -o out my-config.json");
    expect(filesIn(join(folder, "out"))).toEqual({
      "my_config.proto": expect.stringContaining("message MyConfig {"),
    });
    const { stdout } = run("to-proto --previous out/my_config.proto -", SCHEMA.replace('"n"', '"m"'));
    expect(stdout).toMatch(/message MyConfig \{\n {2}reserved 1;[\s\S]*m = 2;/);
  }));

test("to-schema reads a descriptor set", async () => {
  const { stdout } = twinschema(["to-schema", "-"], {
    input: await bufImage({ "a.proto": EVERYTHING }),
  });
  expect(stdout).toBe((await convert(EVERYTHING)).texts["Reading.json"]);
});

test("serve gives out the built site and nothing else", async () => {
  const server = spawn(process.execPath, [TWINSCHEMA, "--port", "0"]);
  const { port } = new URL(/http\S+/.exec(await once(server.stdout, "data"))[0]);
  const statusOf = async (path) =>
    (await once(get({ host: "127.0.0.1", port, path, agent: false }), "response"))[0].resume().statusCode;
  const paths = [
    "/",
    "/icon.svg?x",
    "/../commands/twinschema.cjs",
    "/%2e%2e/%2e%2e/package.json",
    "/assets",
    "/%",
  ];
  const statuses = await Promise.all(paths.map(statusOf)).finally(() => server.kill());
  expect(statuses).toEqual([200, 200, 404, 404, 404, 404]);
});

test("the help keeps a long option apart from its text", () => {
  expect(twinschema(["--help"]).stdout).toMatch(/\|classic\n {36}\w/);
});

const RULED = `syntax = "proto3"; import "buf/validate/validate.proto"; import "google/protobuf/any.proto";
message R { optional int64 n = 1 [(buf.validate.field).int64.gt = 5]; google.protobuf.Any any = 2; }`;

test.each([
  ['{"any": {"@type": "x/R", "n": "1"}}', /the rules hold; a rule is broken inside an Any/],
  ['{"n": 1}', /^(?!.*formats).*1 rule is broken/s],
])("the verdict on %s says what is so", (input, words) =>
  withFolder({ "r.proto": RULED }, (cwd) => {
    const { stdout, stderr } = twinschema(["validate", "--against", "r.proto", "-"], { cwd, input });
    expect(stderr + stdout).toMatch(words);
  }),
);
