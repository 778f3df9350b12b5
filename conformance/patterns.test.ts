import { describe, expect, test } from "vitest";
import { toSchemas } from "../src/engine/index.ts";
import { inGo, patternsIn, refusedBy } from "../test/judges/patterns.ts";
import { ACCEPTS, must, optionsOf } from "../test/support/engine.ts";
import { hasCorpus, inCorpus } from "./corpora.ts";
import { compileFrom, protosUnder } from "./protos.ts";

describe.skipIf(!hasCorpus("protovalidate"))("the patterns for protovalidate's conformance messages", () => {
  test.each(["", ACCEPTS])("need no note and compile in RE2 under %j", async (list) => {
    const root = inCorpus("protovalidate");
    const files = protosUnder(root).filter((path) => path.includes("conformance"));
    const result = toSchemas(must(await compileFrom([root], files)), optionsOf(list));
    const patterns = [...new Set(must(result).flatMap((output) => patternsIn(JSON.parse(output.text()))))];
    expect(patterns.length).toBeGreaterThan(50);
    expect(result.diagnostics.filter(({ code }) => code === "pattern-not-portable")).toEqual([]);
    expect(refusedBy(inGo, patterns)).toEqual([]);
  });
});
