import { readFileSync } from "node:fs";
import { join } from "node:path";
import { create, fromJson, getOption, ScalarType, toJson } from "@bufbuild/protobuf";
import { reflect } from "@bufbuild/protobuf/reflect";
import { expect, test } from "vitest";
import { toSchemas } from "../src/engine/index.ts";
import { seededRandom } from "../test/inputs/edited-schema.ts";
import { protocRegistry } from "../test/judges/protoc.ts";
import { randomValue, strictFaults } from "../test/judges/strict-modes.ts";
import { toolFaults } from "../test/judges/tool-rules.ts";
import { ajvFor, must } from "../test/support/engine.ts";
import { GOOGLE_PROTOS } from "../test/support/files.ts";
import { compileFrom, protosUnder } from "./protos.ts";

const ROOTS = [GOOGLE_PROTOS];
const [REQUIRED, OUTPUT_ONLY] = [2, 3];

const candidates = protosUnder(GOOGLE_PROTOS).filter((path) =>
  /^google\/cloud\/\w+\/v\d\/\w*service\.proto$/.test(path),
);
const FILES = Array.from(
  { length: 60 },
  (_, index) => candidates[Math.floor((index * candidates.length) / 60)],
).filter((path) => /^service /m.test(readFileSync(join(GOOGLE_PROTOS, path), "utf8")));

/** A message with its required fields set to non-zero values, some of its other writable ones, and no output-only one. */
function filled(type, registry, random, depth = 0) {
  const message = reflect(type, create(type));
  if (type.typeName === "google.protobuf.Value") message.set(type.field.boolValue, true);
  if (/^google\.protobuf\.(Timestamp|Duration)$/.test(type.typeName))
    message.set(type.field.nanos, 500_000_000);
  if (type.file.name.startsWith("google/protobuf/")) return message;
  const behaviour = registry.getExtension("google.api.field_behavior");
  for (const field of type.fields) {
    const marks = behaviour ? getOption(field, behaviour) : [];
    const isWanted = marks.includes(REQUIRED) ? depth < 8 : depth < 3 && random.below(2) === 0;
    if (!isWanted || marks.includes(OUTPUT_ONLY)) continue;
    const value = field.message
      ? filled(field.message, registry, random, depth + 1)
      : scalarFor(field, random);
    if (field.fieldKind === "list") message.get(field).add(value);
    else if (field.fieldKind === "map") message.get(field).set(scalarFor({ scalar: field.mapKey }), value);
    else message.set(field, value);
  }
  return message;
}

function scalarFor({ scalar, enum: choices }, random) {
  if (choices) return (random.pick(choices.values.slice(1)) ?? choices.values[0]).number;
  const name = ScalarType[scalar];
  const others = { STRING: "text", BOOL: true, BYTES: Uint8Array.of(251, 255), FLOAT: -1.5, DOUBLE: 1e300 };
  return others[name] ?? (name.endsWith("64") ? 2n ** 63n - 1n : 2 ** 31 - 1);
}

/** Each file's model, the names of its request messages, and protoc's view of it. */
async function* services() {
  expect(FILES.length).toBeGreaterThanOrEqual(50);
  for (const path of FILES) {
    const model = must(await compileFrom(ROOTS, [path]));
    const requests = model.inputs[0].services.flatMap(({ methods }) =>
      methods.map(({ input }) => input.message),
    );
    const own = requests.filter(({ file }) => file === model.inputs[0]).map(({ fullName }) => fullName);
    if (own.length > 0)
      yield { model, messages: [...new Set(own)], registry: await protocRegistry({}, ROOTS, [path]) };
  }
}

test("Google's request messages make strict schemas that both SDKs take, and whose payloads parse", async () => {
  const [requests, overLimits] = [new Set(), new Map()];
  for await (const { model, messages, registry } of services()) {
    const result = toSchemas(model, { target: "strict-tool", messages });
    for (const output of must(result)) {
      requests.add(output.typeName);
      const [schema, validate] = [JSON.parse(output.text()), ajvFor(output.text())];
      expect(strictFaults(schema), output.name).toEqual([]);
      const random = seededRandom(requests.size);
      for (let run = 0; run < 10; run++) {
        const payload = randomValue(schema, random);
        expect(validate(payload) || validate.errors, output.name).toBe(true);
        fromJson(registry.getMessage(output.typeName), payload, { registry });
      }
    }
    for (const { code, message } of result.diagnostics) {
      const limit = code === "not-in-strict-mode" && /has more than (.*?), so/.exec(message)[1];
      if (limit) overLimits.set(limit, (overLimits.get(limit) ?? 0) + 1);
    }
  }
  console.log(`Of ${requests.size} requests, these have more than a provider takes:`, overLimits);
  expect(requests.size).toBe(513);
});

test("Google's request messages make tool schemas that keep the rules, take what protobuf prints, and are smaller", async () => {
  const sizes = { tool: [], "2020-12": [] };
  for await (const { model, messages, registry } of services()) {
    for (const target of Object.keys(sizes)) {
      for (const output of must(toSchemas(model, { target, messages, json_fieldnames: true }))) {
        sizes[target].push(JSON.stringify(JSON.parse(output.text())).length);
        if (target !== "tool") continue;
        expect(toolFaults(JSON.parse(output.text())), output.typeName).toEqual([]);
        const [type, validate] = [registry.getMessage(output.typeName), ajvFor(output.text())];
        const random = seededRandom(sizes.tool.length);
        for (let run = 0; run < 3; run++) {
          const payload = toJson(type, filled(type, registry, random).message, { registry });
          expect(validate(payload) || validate.errors, output.typeName).toBe(true);
        }
      }
    }
  }
  const median = (list) => list.toSorted((a, b) => a - b)[list.length >> 1];
  const total = (list) => list.reduce((sum, size) => sum + size, 0);
  console.log(
    `${sizes.tool.length} requests of ${FILES.length} files: median ${median(sizes.tool)} against ${median(sizes["2020-12"])} characters, ${Math.round((100 * total(sizes.tool)) / total(sizes["2020-12"]))}% in all`,
  );
  expect(median(sizes.tool)).toBeLessThan(median(sizes["2020-12"]));
});
