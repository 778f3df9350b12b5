import { expect, test } from "vitest";
import { checkerForSchema } from "../../../src/engine/index.ts";
import { asFile, code, must, protoFor, warningsOf } from "../../support/engine.ts";

const STRING = { type: "string" };
const ref = (name) => ({ $ref: `#/$defs/${name}` });
const extending = (base, properties) => ({ allOf: [ref(base), ...(properties ? [{ properties }] : [])] });
const PETS = {
  Pet: { type: "object", properties: { type: STRING }, discriminator: { propertyName: "type" } },
  Cat: extending("Pet", { lives: STRING }),
  Dog: extending("Pet", { bark: STRING }),
  Puppy: extending("Dog", { age: STRING }),
};
const schemaOf = (a, $defs = PETS) => ({ type: "object", properties: { a }, $defs });

test.each([
  PETS,
  { ...PETS, Dog: extending("Pet") },
  { ...PETS, Pet: { ...PETS.Pet, oneOf: [ref("Cat"), ref("Dog"), ref("Puppy")] } },
])("a middle class is a oneof of itself and its subtypes, %#", async ($defs) => {
  const schema = schemaOf(ref("Dog"), $defs);
  const { text } = await protoFor(schema);
  expect(code(text)).toContain("AnyDog a = 1;");
  expect(code(text)).toContain("message AnyDog { oneof kind { Dog dog = 1; Puppy puppy = 2; } }");
  expect(code(text)).toContain("message Pet { oneof kind { Cat cat = 1; Dog dog = 2; Puppy puppy = 3; } }");
  expect(code((await protoFor(schemaOf(ref("Puppy"), $defs))).text)).toContain(" Puppy a = 1;");
  const again = await protoFor(schema, "", text);
  expect([again.text, warningsOf(again)]).toEqual([text, []]);
  expect((await protoFor(schema, "keep_json")).text).not.toMatch(/Dog2|AnyDog/);
});

test("with keep_json a middle class has its subtypes' fields", async () => {
  const { input, output, text } = await protoFor(schemaOf(ref("Dog")), "keep_json");
  expect(code(text)).toMatch(/ Dog a = 1;.*message Dog {[^}]* bark = 2;[^}]* age = 3; }/);
  const checker = must(await checkerForSchema(input, output));
  expect((await checker.check(asFile({ a: { type: "Puppy", age: "1" } }))).diagnostics).toEqual([]);
});

test("a union gets the subtypes that it does not list, after its own members", async () => {
  const { text } = await protoFor(schemaOf({ oneOf: [ref("Dog"), ref("Cat")] }));
  expect(code(text)).toContain("message A { oneof kind { Dog dog = 1; Cat cat = 2; Puppy puppy = 3; } }");
});

test("a class that gets a subtype keeps its message, and its field gets a new number", async () => {
  const { Puppy: _, ...before } = PETS;
  const result = await protoFor(
    schemaOf(ref("Dog")),
    "",
    (await protoFor(schemaOf(ref("Dog"), before))).text,
  );
  expect(code(result.text)).toMatch(
    /AnyDog a = 2;.*message Dog { optional string type = 1; optional string bark = 2; }/,
  );
  expect(warningsOf(result)).toEqual(["number-changed"]);
});

test("a subtype that adds nothing has its parent's message", async () => {
  const Pug = extending("Dog");
  const typeOfA = async (name, $defs, list) =>
    /(\w+) a = 1;/.exec((await protoFor(schemaOf(ref(name), $defs), list)).text)[1];
  expect(await typeOfA("Dog", { ...PETS, Puppy: Pug })).toBe("Dog");
  expect(await typeOfA("Pug", { ...PETS, Pug })).toBe("Dog");
  expect(await typeOfA("Pug", { ...PETS, Pug }, "keep_json")).toBe("Dog");
});

test("without a discriminator, a class is only itself", async () => {
  const { discriminator: _, ...Pet } = PETS.Pet;
  expect(code((await protoFor(schemaOf(ref("Dog"), { ...PETS, Pet }))).text)).toContain(" Dog a = 1;");
});
