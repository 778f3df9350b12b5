import { readdirSync } from "node:fs";
import { join } from "node:path";
import { getLocation } from "jsonc-parser";
import { beforeAll, describe, expect, test } from "vitest";
import { LineCounter, parse, parseDocument } from "yaml";
import { editorFor } from "../test/judges/editor.ts";
import { filesIn, twinschema } from "../test/support/commands.ts";
import { withFolder } from "../test/support/files.ts";
import { hasCorpus, ifCorpus, inCorpus, readCorpus } from "./corpora.ts";

const SOUND = ifCorpus("envoy", () => readdirSync(inCorpus("envoy/sound")));
const FAULTS = ifCorpus("envoy", () => JSON.parse(readCorpus("envoy/faults.json")));
const INCLUDES = ["api", "xds", "pgv", "googleapis"].map((root) => `-I${root}`);
const cwd = inCorpus("envoy/protos");

/** The line of the key or item that a path leads to. */
function lineIn(yaml, path) {
  const lineCounter = new LineCounter();
  const parent = parseDocument(yaml, { lineCounter }).getIn(path.slice(0, -1), true);
  const node = parent.items.find(({ key }) => key?.value === path.at(-1))?.key ?? parent.items[path.at(-1)];
  return lineCounter.linePos(node.range[0]).line;
}

describe.skipIf(!hasCorpus("envoy"))("the editor schema of Envoy's API", () => {
  const editor = {};
  beforeAll(() =>
    withFolder({}, (out) => {
      const options =
        "target=editor,expand_any,disallow_additional_properties,enforce_oneof,messages=[envoy.config.bootstrap.v3.Bootstrap]";
      const { status, stderr } = twinschema(
        ["to-schema", ...INCLUDES, "-o", out, "api", "xds", "--opt", options],
        { cwd },
      );
      expect(status, stderr).toBe(0);
      editor.open = editorFor(JSON.parse(filesIn(out)["Bootstrap.json"]));
    }),
  );

  async function marksOn(file) {
    const yaml = readCorpus("envoy", file);
    const json = JSON.stringify(parse(yaml, { merge: true }));
    return (await editor.open(json, -1).faults()).map(({ offset, message }) => ({
      line: lineIn(
        yaml,
        getLocation(json, offset + 1).path.filter((step) => step !== ""),
      ),
      message,
    }));
  }

  test("has 30 sound configs and 8 faulty ones to go by", () => {
    expect([SOUND.length, FAULTS.length]).toEqual([30, 8]);
  });

  test.each(SOUND)("marks nothing in %s", async (name) => {
    expect(await marksOn(join("sound", name))).toEqual([]);
  });

  test.each(FAULTS.filter(({ schemaCatches }) => schemaCatches))(
    "marks the line of $file",
    async ({ file, line }) => {
      expect(await marksOn(file)).toContainEqual(expect.objectContaining({ line }));
    },
  );
});

describe.skipIf(!hasCorpus("envoy"))("validate on Envoy's configs", () => {
  const against = [
    "--against",
    "api/envoy/config/bootstrap/v3/bootstrap.proto",
    "--with",
    "api",
    "--with",
    "xds",
  ];
  const validate = (...args) => twinschema(["validate", ...against, ...INCLUDES, ...args], { cwd });
  const OPTIONS = ["--opt=", "--preset=accepts", "--opt=expand_any"];

  test.each(OPTIONS)("with %s, every sound one is valid", (flag) => {
    const { status, stdout } = validate(flag, "../sound");
    expect({ status, valid: stdout.match(/: valid; protobuf parses it; the rules hold;/g).length }).toEqual({
      status: 0,
      valid: 30,
    });
  });

  test.each(FAULTS)("without options, $file has its finding and its exit code", ({ file, line, kind }) => {
    const { status, stderr } = validate(`../${file}`);
    expect(stderr).toMatch(
      new RegExp(`${file}:${line}:\\d+: ${kind === "unknown-key" ? "warning" : "error"}`),
    );
    expect(status).toBe(kind === "unknown-key" ? 0 : 1);
  });

  test("with --preset accepts, each fault is one error on its line", () => {
    const errors = [
      ...validate("--preset=accepts", "../faulty").stderr.matchAll(/^\.\.\/(.*:\d+):\d+: error/gm),
    ];
    expect(errors.map(([, place]) => place).sort()).toEqual(
      FAULTS.map(({ file, line }) => `${file}:${line}`).sort(),
    );
  });
});
