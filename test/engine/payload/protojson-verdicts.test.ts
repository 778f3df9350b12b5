import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { breakingChanges } from "../../judges/buf.ts";
import { ACCEPTS, asFile, checkerOf, convert, protoFor, validatorOf } from "../../support/engine.ts";
import { ROOT } from "../../support/files.ts";

const read = (name) => readFileSync(join(ROOT, "test/cases/protojson", name), "utf8");
const KINDS = read("kinds.proto");
/** Payloads on which Go's protojson 1.34 and `@bufbuild/protobuf` 2.17 agree. */
const VERDICTS = JSON.parse(read("verdicts.json"));

describe("the 1,513 ProtoJSON verdicts", () => {
  test.each(["2020-12", "draft-07", "editor", "editor,expand_any"])(
    "are the schema's in %s",
    async (target) => {
      const validate = await validatorOf(KINDS, `${ACCEPTS},target=${target}`);
      expect(VERDICTS).toHaveLength(1513);
      expect(VERDICTS.filter(({ payload, valid }) => validate(JSON.parse(payload)) !== valid)).toEqual([]);
    },
  );

  test("are both of the Payload panel's, with an error in place for each invalid one", async () => {
    const checker = await checkerOf(KINDS, ACCEPTS);
    const wrong = [];
    for (const { payload, valid } of VERDICTS) {
      const { isValid, protobuf, diagnostics } = await checker.check(asFile(payload));
      const isPlaced = diagnostics.some(
        ({ severity, span }) => severity === "error" && span.end > span.start,
      );
      if (isValid !== valid || protobuf.parses !== valid || isPlaced === valid)
        wrong.push({ payload, valid, isValid, protobuf });
    }
    expect(wrong).toEqual([]);
  });
});

test.each([
  "annotate",
  "annotate,bundle,target=draft-07,proto_and_json_fieldnames,lenient_scalars,allow_null_values",
])("kinds.proto goes there and back with no WIRE break: %s", async (list) => {
  const [schema] = Object.values((await convert(KINDS, list)).texts);
  expect(await breakingChanges(KINDS, (await protoFor(schema)).text, "WIRE_JSON")).toBe("");
  const [plain] = Object.values((await convert(KINDS)).texts);
  expect(await breakingChanges(KINDS, (await protoFor(plain, "package=kinds")).text, "WIRE")).not.toBe("");
});
