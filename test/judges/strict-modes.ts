import { transformJSONSchema } from "@anthropic-ai/sdk/lib/transform-json-schema";
import fc from "fast-check";
import { toStrictJsonSchema } from "openai/lib/transform";

/** What Anthropic's "Schema rules" and OpenAI's "Supported schemas" both list. */
const KEYWORDS =
  "$schema $defs $ref title description type enum anyOf properties required additionalProperties items minItems pattern format".split(
    " ",
  );

const resolve = (root, { $ref }) => ($ref === "#" ? root : root.$defs[$ref.replace("#/$defs/", "")]);

/** The SDKs move some keywords into descriptions, but the services refuse a schema that is sent with them. */
function documentedFaults(root, schema = root, trail = [], done = new Set()) {
  if (trail.includes(schema)) return ["recursion"];
  if (done.has(schema)) return [];
  done.add(schema);
  const faults = Object.keys(schema).filter((keyword) => !KEYWORDS.includes(keyword));
  if (schema.$ref && Object.keys(schema).length > 1) faults.push("keywords beside $ref");
  if (schema.anyOf && schema.type) faults.push("type beside anyOf");
  if (schema.minItems > 1) faults.push("minItems above 1");
  const parts = [
    ...Object.values(schema.properties ?? {}),
    ...(schema.anyOf ?? []),
    schema.items,
    schema.$ref && resolve(root, schema),
  ];
  return [
    ...faults,
    ...parts.filter(Boolean).flatMap((part) => documentedFaults(root, part, [...trail, schema], done)),
  ];
}

/** Why a provider's SDK, or its documentation, refuses a schema in strict mode. */
export function strictFaults(schema) {
  const faults = documentedFaults(schema);
  try {
    transformJSONSchema(schema);
    // It would make every key required and close every object, so a change means that the schema was not strict.
    if (JSON.stringify(toStrictJsonSchema(schema)) !== JSON.stringify(schema))
      faults.push("OpenAI's SDK changes it");
  } catch (error) {
    faults.push(error.message);
  }
  return faults;
}

const BY_FORMAT = {
  email: "a@example.com",
  hostname: "example.com",
  ipv4: "192.0.2.1",
  ipv6: "::1",
  uuid: "00000000-0000-0000-0000-000000000000",
};
const byPattern = new Map();

/** A seeded value that a strict schema may accept, made from its keywords alone. It favours the extremes. */
export function randomValue(root, random, schema = root) {
  const inner = (part) => randomValue(root, random, part);
  if (schema.$ref) return inner(resolve(root, schema));
  if (schema.anyOf) return inner(random.pick(schema.anyOf));
  if (schema.enum) return random.pick(schema.enum);
  const type = random.pick([schema.type].flat());
  if (type === "object")
    return Object.fromEntries(Object.entries(schema.properties).map(([key, part]) => [key, inner(part)]));
  if (type === "array")
    return Array.from({ length: (schema.minItems ?? 0) + random.below(2) }, () => inner(schema.items));
  if (type === "string" && schema.pattern) {
    if (!byPattern.has(schema.pattern))
      byPattern.set(
        schema.pattern,
        fc.sample(fc.stringMatching(new RegExp(schema.pattern)), { seed: 1, numRuns: 200 }),
      );
    const texts = byPattern.get(schema.pattern);
    // A pattern cannot know the length of a month, and the format does.
    return random.pick(
      schema.format === "date-time" ? texts.filter((text) => text.slice(8, 10) < "29") : texts,
    );
  }
  if (type === "string") return BY_FORMAT[schema.format] ?? random.pick(["", "text"]);
  return random.pick(
    { null: [null], boolean: [true, false], number: [0, -1.5, 1e308], integer: [-1, 2 ** 53] }[type],
  );
}
