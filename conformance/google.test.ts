import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { groupBy } from "../src/engine/group-by.ts";
import { compileProto, hasErrors, toSchemas } from "../src/engine/index.ts";
import { TARGETS } from "../src/engine/targets.ts";
import {
  describedByProtoc,
  describedByUs,
  factsFromModel,
  factsFromProtoc,
} from "../test/judges/descriptors.ts";
import { protoc } from "../test/judges/protoc.ts";
import { throughProtoc } from "../test/support/commands.ts";
import { ajvFor, must, optionsOf, textsOf } from "../test/support/engine.ts";
import { GOOGLE_PROTOS, withFolder } from "../test/support/files.ts";
import { compileFrom, protosUnder } from "./protos.ts";

const ROOTS = [GOOGLE_PROTOS];
const paths = protosUnder(GOOGLE_PROTOS).filter((path) => !path.startsWith("node_modules"));

const descriptorsOf = (path) =>
  withFolder({}, (folder) => {
    const { status } = protoc([
      ...ROOTS.map((root) => `-I${root}`),
      "--include_source_info",
      "--include_imports",
      "--retain_options",
      `-o${join(folder, "set")}`,
      path,
    ]);
    return status === 0 ? readFileSync(join(folder, "set")) : undefined;
  });

/** Evenly spaced through the sorted list, moving on where protoc refuses a file. */
async function sample() {
  const chosen = [];
  for (
    let at = 0;
    chosen.length < 200;
    at = Math.max(at + 1, Math.floor((chosen.length * paths.length) / 200))
  ) {
    const set = await descriptorsOf(paths[at]);
    if (set) chosen.push({ path: paths[at], set });
  }
  return chosen;
}
const SAMPLE = await sample();

test("every file of google-proto-files that protoc accepts is accepted", async () => {
  expect(paths.length).toBeGreaterThan(8000);
  const refused = [];
  for (const folder of groupBy(paths, dirname).values()) {
    if (!hasErrors((await compileFrom(ROOTS, folder)).diagnostics)) continue;
    for (const path of folder) {
      const { diagnostics } = await compileFrom(ROOTS, [path]);
      if (hasErrors(diagnostics) && (await descriptorsOf(path)))
        refused.push([path, diagnostics.find(({ severity }) => severity === "error").message]);
    }
  }
  expect(refused).toEqual([]);
});

test.each(SAMPLE)(
  "$path equals protoc's descriptors, and Ajv compiles its schemas",
  async ({ path, set }) => {
    const model = must(await compileFrom(ROOTS, [path]));
    expect(factsFromModel(model.inputs[0])).toEqual(factsFromProtoc(set, path));
    expect(describedByUs(model, set)).toEqual(describedByProtoc(set, path));
    for (const output of must(toSchemas(model))) ajvFor(output.text());
  },
);

const ROUTE_OPTIONS = {
  classic: "enforce_oneof",
  "2020-12": "annotate,enums_as_constants",
  "draft-07": "all_fields_required",
};

test.each(SAMPLE)("$path is the same from text, through protoc and from its set", async ({ path, set }) => {
  const model = must(await compileFrom(ROOTS, [path]));
  const packed = must(await compileProto([{ path: "set", bytes: set }]));
  // A set does not say which of its files were asked for.
  const fromSet = { ...packed, inputs: packed.files.filter((file) => file.path === path) };
  for (const target of Object.keys(TARGETS)) {
    const list = `target=${target},${ROUTE_OPTIONS[target] ?? ""}`;
    const texts = textsOf(must(toSchemas(model, optionsOf(list))));
    const { files, stderr } = await throughProtoc(ROOTS, [path], list);
    expect(files, `${list}: ${stderr}`).toEqual(texts);
    expect(textsOf(must(toSchemas(fromSet, optionsOf(list)))), list).toEqual(texts);
  }
});
