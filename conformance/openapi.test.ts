import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { checkerForSchema, toProto } from "../src/engine/index.ts";
import { javaClashes, rpcsOf } from "../test/judges/api-checks.ts";
import { breakingChanges, lintFindings } from "../test/judges/buf.ts";
import { javaFor, protocRegistry } from "../test/judges/protoc.ts";
import { asFile, must, optionsOf, warningsOf } from "../test/support/engine.ts";
import { GOOGLE_PROTOS } from "../test/support/files.ts";
import { hasCorpus, ifCorpus, inCorpus, readCorpus } from "./corpora.ts";

const DOCUMENTS = [
  "petstore.yaml",
  "paypal.json",
  "discord.json",
  "slack.json",
  "twilio.yaml",
  "openai.yaml",
  "evolution/transfers-v3.json",
  "evolution/transfers-v4.json",
];

async function convert(name, list, previous) {
  const input = {
    schema: asFile(readCorpus("openapi", name), name),
    options: optionsOf(list, "to-proto"),
    previous: previous && asFile(previous, "old.proto"),
  };
  const result = await toProto(input);
  return { input, output: must(result), text: result.value.text(), diagnostics: result.diagnostics };
}

function countOperations(name) {
  const text = readCorpus("openapi", name);
  const { paths } = name.endsWith(".json") ? JSON.parse(text) : parse(text, { maxAliasCount: -1 });
  return Object.values(paths)
    .flatMap(Object.keys)
    .filter((key) => /^(get|put|post|delete|patch|head|options|trace)$/.test(key)).length;
}

describe.skipIf(!hasCorpus("openapi")).each(DOCUMENTS)("%s", (name) => {
  test.for(["services", "services,tidy,rules", "services,keep_json"])("with %s", async (list, { skip }) => {
    skip(list.includes("rules") && !hasCorpus("protovalidate"));
    const first = await convert(name, list);
    const { text } = first;
    const files = { "api.proto": text };
    const includes = [GOOGLE_PROTOS, ...ifCorpus("protovalidate", () => [inCorpus("protovalidate")])];
    const rpcs = rpcsOf(await protocRegistry(files, includes), "api.proto");
    expect(rpcs).toHaveLength(countOperations(name));
    expect(rpcs.flatMap(({ strays }) => strays)).toEqual([]);
    expect(rpcs.filter(({ rule }) => !rule)).toHaveLength(text.match(/^ {2}\/\/ Route:/gm)?.length ?? 0);
    expect((await javaFor(files, includes)).flatMap(javaClashes)).toEqual([]);
    const validate = "buf/validate/validate.proto";
    const imports = hasCorpus("protovalidate") ? { [validate]: readCorpus("protovalidate", validate) } : {};
    if (!list.includes("keep_json")) expect(await lintFindings(files, imports)).toBe("");

    const again = await convert(name, list, text);
    expect(warningsOf(again)).toEqual(warningsOf(first));
    expect(again.text).toBe(text);
  });

  test("tidy changes no name, nesting or number that the previous file has", async () => {
    const { text } = await convert(name, "services");
    const declarations = (proto) =>
      proto
        .replace(/\/\/.*/g, "")
        .split(/\s*\n/)
        .sort();
    expect(declarations((await convert(name, "services,tidy", text)).text)).toEqual(declarations(text));
  });

  test("a sample for a request is checked against it", async () => {
    const { input, output } = await convert(name, "services,keep_json");
    const request = output.model.inputs[0].services[0].methods[0].input.message.fullName;
    const checker = must(await checkerForSchema(input, output, request));
    const report = await checker.check(asFile(must(await checker.sample())));
    expect([report.isValid, report.wire !== undefined]).toEqual([true, true]);
  });
});

test.skipIf(!hasCorpus("openapi")).each(["", "services", "services,tidy", "keep_json"])(
  "transfers goes from v3 to v4 with no WIRE break: %s",
  async (list) => {
    const { text: before } = await convert("evolution/transfers-v3.json", list);
    const { text: after } = await convert("evolution/transfers-v4.json", list, before);
    expect(await breakingChanges(before, after, "WIRE")).toBe("");
    const { text: unrelated } = await convert("evolution/transfers-v4.json", list);
    expect(await breakingChanges(before, unrelated, "WIRE")).not.toBe("");
  },
);
