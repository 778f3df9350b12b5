import { fromBinary, fromJson, toBinary } from "@bufbuild/protobuf";
import { createValidator } from "@bufbuild/protovalidate";
import { describe, expect, test } from "vitest";
import { checkerForProto, compileProto } from "../src/engine/index.ts";
import { descriptorSet, protocRegistry } from "../test/judges/protoc.ts";
import { ACCEPTS, asFile, must, optionsOf } from "../test/support/engine.ts";
import { hasCorpus, ifCorpus, inCorpus, readCorpus } from "./corpora.ts";
import { compileFrom } from "./protos.ts";

const ROOT = inCorpus("protovalidate");
const CASES = ifCorpus("protovalidate", () => JSON.parse(readCorpus("protovalidate/verdicts.json")));
const FILES = [...new Set(CASES.map(({ file }) => file))];

const MODELS = {
  text: (file) => compileFrom([ROOT], [file]),
  "text without validate.proto": (file) => {
    const read = (path) => ({ path, text: readCorpus("protovalidate", path) });
    return compileProto([read(file)], (path) => (path.includes("/conformance/") ? read(path) : undefined));
  },
  "a descriptor set": async (file) =>
    compileProto([{ path: "set", bytes: await descriptorSet({}, [ROOT], [file]) }]),
};

async function* checkers(compile, list) {
  for (const file of FILES) {
    const model = must(await compile(file));
    for (const item of CASES.filter((one) => one.file === file))
      yield {
        ...item,
        checker: must(await checkerForProto(model, model.types.get(item.type), optionsOf(list))),
      };
  }
}

/** No value satisfies MessageOneofUnsatisfiable, and the others have CEL. */
const BEYOND_A_SAMPLE = [
  "IgnoreEmptyEditionsMessageLegacyRequiredDelimited",
  "Proto2MessageRequiredIgnoreUnspecified",
  "EditionsMessageLegacyRequiredIgnoreUnspecified",
  "EditionsMessageLegacyRequiredIgnoreEmpty",
  "IsIp",
  "MessageOneofUnsatisfiable",
];

describe.skipIf(!hasCorpus("protovalidate"))("protovalidate's conformance messages", () => {
  test.each(Object.keys(MODELS))("get the right rules verdict from %s", async (source) => {
    const wrong = [];
    let count = 0;
    for await (const { type, valid, invalid, checker } of checkers(MODELS[source], ACCEPTS)) {
      for (const payload of [...valid, ...invalid]) {
        const { rules, isComplete, diagnostics } = await checker.check(asFile(JSON.stringify(payload)));
        const isPlaced = diagnostics.some(
          ({ code, span }) => code === "broken-rule" && span.end > span.start,
        );
        // A message with no rules has no such verdict.
        const hold = rules.hold ?? (rules.reason ? "none" : true);
        if (hold !== valid.includes(payload) || isPlaced === hold || !isComplete)
          wrong.push([type, JSON.stringify(payload), rules, diagnostics[0]?.message]);
        count++;
      }
    }
    expect([count, wrong.slice(0, 20)]).toEqual([6565, []]);
  });

  test.each(["", ACCEPTS])("get samples that hold, or a warning, under %j", async (list) => {
    const registry = await protocRegistry({}, [ROOT], FILES);
    const validator = createValidator({ registry });
    const [silent, warned] = [[], []];
    for await (const { type, checker } of checkers(MODELS.text, list)) {
      const { value, diagnostics } = await checker.sample();
      const schema = registry.getMessage(type);
      // Through bytes, which is what rounds a float.
      const message = fromBinary(schema, toBinary(schema, fromJson(schema, JSON.parse(value), { registry })));
      const { kind } = validator.validate(schema, message);
      const isSound = kind === "valid" && (await checker.check(asFile(value))).isValid;
      if (isSound === diagnostics.length > 0) silent.push([type, value]);
      if (!isSound) warned.push(schema.name);
    }
    expect([silent, warned]).toEqual([[], BEYOND_A_SAMPLE]);
  });
});
