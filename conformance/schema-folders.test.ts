import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { fromJson, toJson } from "@bufbuild/protobuf";
import { describe, expect, test } from "vitest";
import { toProto, toProtos } from "../src/engine/index.ts";
import { descriptorSet, protocRegistry } from "../test/judges/protoc.ts";
import { filesIn, twinschema } from "../test/support/commands.ts";
import { must, sources, textsOf } from "../test/support/engine.ts";
import { GOOGLE_PROTOS, withFolder } from "../test/support/files.ts";
import { hasCorpus, inCorpus } from "./corpora.ts";

/** One protoc call refuses a type that is declared twice. */
function expectStable(options, input) {
  return withFolder({}, async (cwd) => {
    const run = (...flags) => twinschema(["to-proto", "--opt", options, ...flags, input], { cwd });
    expect(run("-o", "first").status).toBe(0);
    const files = filesIn(join(cwd, "first"));
    expect(Object.keys(files).length).toBeGreaterThan(1);
    await descriptorSet(files, [GOOGLE_PROTOS]);
    const { stderr } = run("--previous", "first", "-o", "again");
    expect(filesIn(join(cwd, "again"))).toEqual(files);
    // Nothing was edited, so nothing is said of the previous files.
    expect(stderr).not.toMatch(/^first|cannot be reached|new number/m);
  });
}

describe.skipIf(!hasCorpus("openapi"))("split=services", () => {
  test.for(["discord.json", "twilio.yaml"])(
    "%s compiles in one call, and converts to the same again",
    (name) => expectStable("split=services", inCorpus("openapi", name)),
  );
});

describe.skipIf(!hasCorpus("schema-folders"))("split=files", () => {
  const runs = ["cdevents", "cyclonedx", "github-webhooks"].flatMap((name) =>
    ["", ",keep_json", ",tidy"].map((style) => [name, style]),
  );
  test.for(runs)("%s%s compiles in one call, and converts to the same again", ([name, style]) =>
    expectStable(`split=files${style}`, inCorpus("schema-folders", name, "schemas")),
  );

  test.for([
    ["cdevents", (example) => example.replace(/_|\.json$/g, "")],
    ["cyclonedx", () => "2.0/cyclonedx-2.0.schema"],
  ])("with keep_json, the examples of %s survive as well as file by file", async ([name, schemaOf]) => {
    const folder = inCorpus("schema-folders", name);
    const schemas = sources(filesIn(join(folder, "schemas")));
    const options = { keep_json: true };
    const outputs = must(await toProtos({ schemas, options }));
    const together = await protocRegistry(textsOf(outputs));
    const alone = new Map();
    const counts = { together: [0, 0, 0], alone: [0, 0, 0] };
    for (const example of readdirSync(join(folder, "examples"))) {
      const json = JSON.parse(readFileSync(join(folder, "examples", example), "utf8"));
      const schema = schemas.find(({ path }) => path === `${schemaOf(example)}.json`);
      if (!alone.has(schema)) {
        const output = must(await toProto({ schema, others: schemas, options }));
        alone.set(schema, (await protocRegistry(textsOf([output]))).getMessage(output.typeName));
      }
      const { typeName } = outputs.find(({ document }) => document.path === schema.path);
      const fates = {
        together: fateOf(json, together.getMessage(typeName)),
        alone: fateOf(json, alone.get(schema)),
      };
      expect(fates.together, example).toBeGreaterThanOrEqual(fates.alone);
      for (const way of ["together", "alone"]) counts[way][fates[way]]++;
    }
    console.log(`${name}, examples refused, changed and whole:`, counts);
    expect(counts.together[0]).toBe(0);
    expect(counts.together[2]).toBeGreaterThan(30);
  });
});

/** 0 if protobuf refuses it, 1 if it comes back changed, and 2 if it comes back whole. */
function fateOf(json, type) {
  try {
    return isDeepStrictEqual(toJson(type, fromJson(type, json)), json) ? 2 : 1;
  } catch {
    return 0;
  }
}
