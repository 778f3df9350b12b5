import { expect, test } from "vitest";
import { code, codesOf, protoFor, warningsOf } from "../../support/engine.ts";

const STRING = { type: "string" };
const ref = (name) => ({ $ref: `#/$defs/${name}.Event` });
const event = (description, more = {}) => ({
  type: "object",
  description,
  properties: { id: STRING, ...more },
});
const DESCRIBED = { billing: event("A billing event."), shipping: event("A shipping event.") };
const UNLIKE = { billing: event(undefined, { sum: STRING }), shipping: event(undefined, { port: STRING }) };
const TWINS = { billing: event(), shipping: event() };

const schemaOf = (members, events, more = {}) => ({
  type: "object",
  properties: { p: { oneOf: [...members.map(ref), STRING] }, ...more },
  $defs: Object.fromEntries(Object.entries(events).map(([name, schema]) => [`${name}.Event`, schema])),
});

/** The numbers of the events in the order written, after each schema in turn. */
async function after(...schemas) {
  let result = { text: undefined };
  for (const schema of schemas) result = await protoFor(schema, "", result.text);
  const numbers = [...code(result.text).matchAll(/ event\w* = (\d+)/g)].map(([, number]) => Number(number));
  return { ...result, numbers, warnings: warningsOf(result) };
}

const BOTH = ["billing", "shipping"];

test.each(Object.entries({ DESCRIBED, UNLIKE, TWINS }))(
  "%s keep their numbers in any order",
  async (_, events) => {
    for (const members of [BOTH, BOTH.toReversed()]) {
      const [first, reordered] = [schemaOf(members, events), schemaOf(members.toReversed(), events)];
      expect((await after(first, first)).text).toBe((await after(first)).text);
      expect(await after(first, reordered)).toMatchObject({ numbers: [3, 2], warnings: [] });
      expect(await after(first, reordered, reordered)).toMatchObject({ numbers: [3, 2], warnings: [] });
    }
  },
);

test.each(Object.entries({ DESCRIBED, UNLIKE, TWINS }))(
  "one of %s never gets the other's number",
  async (_, events) => {
    expect(await after(schemaOf(["billing"], events), schemaOf(["shipping"], events))).toMatchObject({
      numbers: [3],
      warnings: ["number-changed"],
    });
  },
);

test("a guess is noted", async () => {
  expect(codesOf(await after(schemaOf(BOTH, TWINS), schemaOf(BOTH, TWINS)))).toContain("name-kept");
  expect(codesOf(await after(schemaOf(BOTH, UNLIKE), schemaOf(BOTH, UNLIKE)))).not.toContain("name-kept");
});

test("the one that is left keeps its number, if it can be told", async () => {
  const left = (events) =>
    after(schemaOf(BOTH, events), schemaOf(["shipping"], { shipping: events.shipping }));
  expect(await left(DESCRIBED)).toMatchObject({ numbers: [3], warnings: [] });
  expect(await left(UNLIKE)).toMatchObject({ numbers: [3], warnings: [] });
  expect(await left(TWINS)).toMatchObject({ numbers: [4], warnings: ["number-changed"] });
});

test("a schema that replaces its namesake gets a new number, and one whose description grows does not", async () => {
  const first = schemaOf(["billing"], { billing: DESCRIBED.billing });
  const replaced = schemaOf(["shipping"], { shipping: DESCRIBED.shipping });
  const grown = schemaOf(["billing"], { billing: event("A billing event. Sent daily.") });
  expect(await after(first, replaced)).toMatchObject({ numbers: [3], warnings: ["number-changed"] });
  expect(await after(first, replaced, replaced)).toMatchObject({ numbers: [3], warnings: [] });
  expect(await after(first, grown)).toMatchObject({ numbers: [2], warnings: [] });
});

test("a twin that came later is known by the properties that refer to the other", async () => {
  const last = { last: ref("shipping") };
  const [first, second] = [schemaOf(["shipping"], { shipping: event() }, last), schemaOf(BOTH, TWINS, last)];
  expect(await after(first, second)).toMatchObject({ numbers: [3, 2], warnings: [] });
  expect(await after(first, second, second)).toMatchObject({ numbers: [3, 2], warnings: [] });
});
