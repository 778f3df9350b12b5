import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkerForProto, toSchemas, typesIn } from "../src/engine/index.ts";
import { redoclyProblems } from "../test/judges/redocly.ts";
import { ACCEPTS, ajvFor, asFile, must, optionsOf, PRINTS } from "../test/support/engine.ts";
import { hasCorpus, ifCorpus, inCorpus, readCorpus } from "./corpora.ts";
import { compileFrom, protosUnder } from "./protos.ts";

const ROOTS = [inCorpus("real-protos")];
const paths = ifCorpus("real-protos", () => protosUnder(ROOTS[0]));

describe.skipIf(!hasCorpus("real-protos"))("real protos", () => {
  test.each(paths)("%s converts, and each message gets a valid sample", async (path) => {
    const compiled = await compileFrom(ROOTS, [path]);
    const model = must(compiled);
    expect(compiled.diagnostics.length > 0).toBe(path.startsWith("without-imports"));
    for (const target of ["2020-12", "draft-07"])
      for (const output of must(toSchemas(model, { target }))) ajvFor(output.text());
    for (const type of typesIn(model.inputs[0]).filter(({ kind }) => kind === "message")) {
      for (const list of ["", `${PRINTS},all_fields_required`]) {
        const checker = must(await checkerForProto(model, type, optionsOf(list)));
        const sample = must(await checker.sample());
        const validate = ajvFor(
          must(toSchemas(model, { ...optionsOf(list), messages: [type.fullName] }))[0].text(),
        );
        expect(
          validate(JSON.parse(sample)),
          `${type.fullName} ${list} ${JSON.stringify(validate.errors)}`,
        ).toBe(true);
        expect((await checker.check(asFile(sample))).protobuf.parses, type.fullName).not.toBe(false);
      }
    }
  });

  test.each(["", `${ACCEPTS},enums_as_constants,expand_any`])(
    "make OpenAPI documents that Redocly accepts: %s",
    async (list) => {
      for (const inputs of [...paths.map((path) => [path]), paths]) {
        const [document] = must(
          toSchemas(must(await compileFrom(ROOTS, inputs)), optionsOf(`${list},target=openapi`)),
        );
        expect(await redoclyProblems(document.text()), inputs[0]).toEqual([]);
      }
    },
  );

  test("the three OpenTelemetry payloads are valid under json_fieldnames", async () => {
    expect(readdirSync(inCorpus("real-protos/payloads"))).toHaveLength(3);
    for (const signal of ["logs", "metrics", "trace"]) {
      const model = must(
        await compileFrom(ROOTS, [`opentelemetry/proto/collector/${signal}/v1/${signal}_service.proto`]),
      );
      const validate = ajvFor(must(toSchemas(model, { json_fieldnames: true }))[0].text());
      expect(
        validate(JSON.parse(readCorpus(`real-protos/payloads/${signal}.json`))),
        JSON.stringify(validate.errors),
      ).toBe(true);
    }
  });
});
