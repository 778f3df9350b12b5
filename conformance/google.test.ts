import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import {
  CodeGeneratorRequestSchema,
  CodeGeneratorResponseSchema,
  FileDescriptorSetSchema,
} from "@bufbuild/protobuf/wkt";
import { expect, test } from "vitest";
import { groupBy } from "../src/engine/group-by.ts";
import { answerPlugin, compileProto, hasErrors, toSchemas } from "../src/engine/index.ts";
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

/** Real protoc runs the built plugin under these. Starting it for every target would take too long. */
const THROUGH_PROTOC = [
  "target=classic,enforce_oneof",
  "target=2020-12,annotate,enums_as_constants",
  "target=draft-07,all_fields_required",
];

test.each(SAMPLE)("$path is the same from text and through protoc", async ({ path }) => {
  const model = must(await compileFrom(ROOTS, [path]));
  for (const list of THROUGH_PROTOC) {
    const { files, stderr } = await throughProtoc(ROOTS, [path], list);
    expect(files, stderr).toEqual(textsOf(must(toSchemas(model, optionsOf(list)))));
  }
});

async function answerTo(set, path, parameter) {
  const { file: protoFile } = fromBinary(FileDescriptorSetSchema, set);
  const request = create(CodeGeneratorRequestSchema, { fileToGenerate: [path], parameter, protoFile });
  const { response } = await answerPlugin(toBinary(CodeGeneratorRequestSchema, request));
  const { file } = fromBinary(CodeGeneratorResponseSchema, Buffer.concat([...response]));
  return Object.fromEntries(file.map(({ name, content }) => [name, content]));
}

test.each(SAMPLE)(
  "$path is the same in every target from text, a set and a plugin's request",
  async ({ path, set }) => {
    const model = must(await compileFrom(ROOTS, [path]));
    const packed = must(await compileProto([{ path: "set", bytes: set }]));
    // A set does not say which of its files were asked for.
    const fromSet = { ...packed, inputs: packed.files.filter((file) => file.path === path) };
    for (const target of Object.keys(TARGETS)) {
      const texts = textsOf(must(toSchemas(model, { target })));
      expect(textsOf(must(toSchemas(fromSet, { target }))), target).toEqual(texts);
      expect(await answerTo(set, path, `target=${target}`), target).toEqual(texts);
    }
  },
);
