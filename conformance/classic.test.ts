import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkerForProto, toSchemas } from "../src/engine/index.ts";
import { throughProtoc } from "../test/support/commands.ts";
import { asFile, must, optionsOf, textsOf } from "../test/support/engine.ts";
import { ROOT } from "../test/support/files.ts";
import { hasCorpus, ifCorpus, inCorpus, readCorpus } from "./corpora.ts";
import { compileFrom } from "./protos.ts";

const cases = ifCorpus("classic", () => JSON.parse(readCorpus("classic/cases.json")));
/** Some cases read the project's own kinds.proto, and some another corpus. */
const folderOf = ({ root }) => (root === "protojson" ? join(ROOT, "test/cases", root) : inCorpus(root));
const lacksInput = ({ root }) => root.startsWith("real-protos") && !hasCorpus("real-protos");
const rootsOf = (item) => [folderOf(item), inCorpus("classic/include")];

describe.skipIf(!hasCorpus("classic"))("the classic target", () => {
  test("has its 97 cases", () => expect(cases).toHaveLength(97));

  test.for(cases)("$name from text, with or without the options' files", async (item, { skip }) => {
    skip(lacksInput(item));
    const options = { ...optionsOf(item.parameters), target: "classic" };
    for (const roots of [rootsOf(item), [folderOf(item)]]) {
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

  test.for(cases)("$name through protoc", async (item, { skip }) => {
    skip(lacksInput(item));
    const { files, stderr } = await throughProtoc(rootsOf(item), item.files, item.parameters);
    expect(files, stderr).toEqual(item.expected);
  });
});
