import { describe, expect, test } from "vitest";
import { checkerForProto, toSchemas } from "../src/engine/index.ts";
import { throughProtoc } from "../test/commands.ts";
import { asFile, must, optionsOf } from "../test/engine.ts";
import { hasShared } from "../test/judges.ts";
import { compileFrom, ifShared, readShared, shared, textsOf } from "./shared.ts";

const cases = ifShared(() => JSON.parse(readShared("classic/cases.json")));
const rootsOf = ({ root }) => [shared(root), shared("classic/include")];

describe.skipIf(!hasShared)("the classic target", () => {
  test("has its 97 cases", () => expect(cases).toHaveLength(97));

  test.each(cases)("$name from text, with or without the options' files", async (item) => {
    const options = { ...optionsOf(item.parameters), target: "classic" };
    for (const roots of [rootsOf(item), [shared(item.root)]]) {
      const model = must(await compileFrom(roots, item.files));
      const outputs = must(toSchemas(model, options));
      expect(textsOf(outputs)).toEqual(item.expected);
      for (const [verdict, payloads = []] of [
        [true, item.accept],
        [false, item.reject],
      ]) {
        for (const { file, payload } of payloads) {
          const type = model.types.get(outputs.find(({ name }) => name === file).typeName);
          expect(
            (await must(await checkerForProto(model, type, options)).check(asFile(payload))).isValid,
            payload,
          ).toBe(verdict);
        }
      }
    }
  });

  test.each(cases)("$name through protoc", async (item) => {
    const { files, stderr } = await throughProtoc(rootsOf(item), item.files, item.parameters);
    expect(files, stderr).toEqual(item.expected);
  });
});
