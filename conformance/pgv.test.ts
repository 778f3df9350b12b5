import { describe, expect, test } from "vitest";
import { checkerForProto, compileProto, schemaOfType, settleOptions } from "../src/engine/index.ts";
import { descriptorSet } from "../test/judges/protoc.ts";
import { ACCEPTS, ajvFor, asFile, must, optionsOf, PRINTS } from "../test/support/engine.ts";
import { hasCorpus, ifCorpus, inCorpus, readCorpus } from "./corpora.ts";
import { compileFrom } from "./protos.ts";

const FOLDER = inCorpus("pgv");
const CASES = ifCorpus("pgv", () => JSON.parse(readCorpus("pgv/verdicts.json")));
const FILES = [...new Set(CASES.map(({ file }) => file))];

const MODELS = {
  text: (file) => compileFrom([FOLDER], [file]),
  "text without validate.proto": (file) => {
    const read = (path) => ({ path, text: readCorpus("pgv", path) });
    return compileProto([read(file)], (path) => (path.startsWith("tests/") ? read(path) : undefined));
  },
  "a descriptor set": async (file) =>
    compileProto([{ path: "set", bytes: await descriptorSet({}, [FOLDER], [file]) }]),
};

async function* casesIn(compile) {
  for (const file of FILES) {
    const model = must(await compile(file));
    for (const item of CASES.filter((one) => one.file === file))
      yield { ...item, model, type: model.types.get(item.type) };
  }
}

describe.skipIf(!hasCorpus("pgv"))("protoc-gen-validate's test messages", () => {
  test.each(Object.keys(MODELS))("get upstream's verdict, complete, from %s", async (source) => {
    const wrong = [];
    let count = 0;
    for await (const { model, type, valid, invalid } of casesIn(MODELS[source])) {
      const checker = must(await checkerForProto(model, type, optionsOf(ACCEPTS)));
      for (const payload of [...valid, ...invalid]) {
        const { rules, isComplete, diagnostics } = await checker.check(asFile(payload));
        // A message with no rules has no such verdict.
        const hold = rules.hold ?? (rules.reason ? "none" : true);
        if (hold !== valid.includes(payload) || !isComplete)
          wrong.push([type.name, payload, diagnostics[0]?.message]);
        count++;
      }
    }
    expect(wrong).toEqual([]);
    expect(count).toBe(688);
  });

  test.each([
    PRINTS,
    ACCEPTS,
    `${PRINTS},target=draft-07`,
    `${PRINTS},target=editor`,
    `${ACCEPTS},target=editor`,
  ])("get schemas under %s that reject no valid payload, and most invalid ones", async (list) => {
    const rejected = [];
    let [caught, all] = [0, 0];
    for await (const { model, type, valid, invalid } of casesIn(MODELS.text)) {
      const validate = ajvFor(must(schemaOfType(model, type, settleOptions(optionsOf(list)))).text());
      for (const payload of valid) if (!validate(payload)) rejected.push([type.name, payload]);
      caught += invalid.filter((payload) => !validate(payload)).length;
      all += invalid.length;
    }
    // With or without rules, a number that its enum does not declare needs lenient_scalars.
    expect(rejected).toEqual(list.includes("lenient_scalars") ? [] : [["EnumNotIn", { val: 2 ** 31 - 1 }]]);
    // The rest break rules on times, durations or the content of bytes, which have no keywords.
    expect(caught / all).toBeGreaterThan(0.75);
  });

  test("get samples on which the rules hold", async () => {
    const warned = [];
    for await (const { model, type } of casesIn(MODELS.text)) {
      const { diagnostics } = await must(await checkerForProto(model, type)).sample();
      if (diagnostics.length > 0) warned.push([type.name, diagnostics[0].message]);
    }
    expect(warned).toEqual([]);
  });
});
