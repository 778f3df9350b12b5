import { describe, expect, test } from "vitest";
import { ACCEPTS, asFile, checkerOf, validatorOf } from "../test/engine.ts";
import { hasShared } from "../test/judges.ts";
import { ifShared, readShared } from "./shared.ts";

const verdicts = ifShared(() => JSON.parse(readShared("protojson/verdicts.json")));

describe.skipIf(!hasShared)("the 1,513 ProtoJSON verdicts", () => {
  test.each(["2020-12", "draft-07", "editor", "editor,expand_any"])(
    "are the schema's in %s",
    async (target) => {
      const validate = await validatorOf(readShared("protojson/kinds.proto"), `${ACCEPTS},target=${target}`);
      expect(verdicts).toHaveLength(1513);
      expect(verdicts.filter(({ payload, valid }) => validate(JSON.parse(payload)) !== valid)).toEqual([]);
    },
  );

  test("are both of the Payload panel's, with an error in place for each invalid one", async () => {
    const checker = await checkerOf(readShared("protojson/kinds.proto"), ACCEPTS);
    const wrong = [];
    for (const { payload, valid } of verdicts) {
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
