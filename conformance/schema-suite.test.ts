import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { checkerForSchema, toProto } from "../src/engine/index.ts";
import { asFile, must } from "../test/support/engine.ts";
import { hasCorpus, inCorpus, readCorpus } from "./corpora.ts";

const DIALECTS = {
  draft4: "http://json-schema.org/draft-04/schema#",
  draft6: "http://json-schema.org/draft-06/schema#",
  draft7: "http://json-schema.org/draft-07/schema#",
  "draft2019-09": "https://json-schema.org/draft/2019-09/schema",
  "draft2020-12": "https://json-schema.org/draft/2020-12/schema",
};

/** So that the suite's own tests/ folder serves as it is. */
const isChecked = (file) => file.endsWith(".json") && !/^(refRemote|vocabulary|format)\./.test(file);

function* groups() {
  for (const [folder, $schema] of Object.entries(DIALECTS)) {
    for (const file of readdirSync(inCorpus("json-schema-suite", folder)).filter(isChecked)) {
      for (const { schema, ...group } of JSON.parse(readCorpus("json-schema-suite", folder, file)))
        yield { ...group, folder, schema: typeof schema === "object" ? { $schema, ...schema } : schema };
    }
  }
}

test.skipIf(!hasCorpus("json-schema-suite"))(
  "the JSON Schema Test Suite gets right verdicts, or incomplete ones where it needs a remote document",
  async () => {
    const counts = { all: 0, right: 0, incomplete: 0 };
    const silentlyWrong = [];
    for (const { folder, description, schema, tests } of groups()) {
      const input = { schema: asFile(JSON.stringify(schema), "schema.json"), options: { input: "schema" } };
      const made = await checkerForSchema(input, must(await toProto(input)));
      const needsRemote = made.diagnostics.some(({ code }) => code === "unreachable-ref");
      for (const { data, valid, description: name } of tests) {
        const { isValid, isComplete } = await must(made).check(asFile(JSON.stringify(data)));
        if (isValid !== valid && (isComplete || isValid === undefined))
          silentlyWrong.push(`${folder}: ${description}: ${name}`);
        if (needsRemote) continue;
        counts.all++;
        counts.right += Number(isValid === valid);
        counts.incomplete += Number(!isComplete);
      }
    }
    expect([counts, silentlyWrong]).toEqual([{ all: 4355, right: 4355, incomplete: 0 }, []]);
  },
);
