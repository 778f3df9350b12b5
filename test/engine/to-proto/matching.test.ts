// Each case depends on one rule in previous/match, so that a change of that rule shows.
import { describe, expect, test } from "vitest";
import { areAlike, overlap, Pairing } from "../../../src/engine/to-proto/previous/match/pairing.ts";
import { code, PROTO3, protoFor, warningsOf } from "../../support/engine.ts";

const [STRING, INTEGER, BOOLEAN] = [{ type: "string" }, { type: "integer" }, { type: "boolean" }];
const ref = (name) => ({ $ref: `#/$defs/${name}` });
const object = (properties, more = {}) => ({ type: "object", properties, ...more });
/** An object with a string for each letter. */
const keyed = (letters, more = {}) =>
  object(Object.fromEntries([...letters].map((key) => [key, STRING])), more);
const tagged = (tag, letters) => object({ ...keyed(letters).properties, kind: { const: tag } });
const holding = (value, more = {}) => object({ a: value }, more);
const mapOf = (additionalProperties) => ({ type: "object", additionalProperties });

async function convert(schema, previous, list = "") {
  const result = await protoFor(schema, list, previous);
  return { code: code(result.text), text: result.text, warnings: warningsOf(result) };
}

const edited = async (before, after, list = "") =>
  convert(after, (await convert(before, undefined, list)).text, list);

describe("pairing", () => {
  test.each([
    { a: "abc", b: "abd", share: 0.5, isAlike: true },
    { a: "abc", b: "abde", share: 0.4, isAlike: false },
    { a: "a", b: "abcd", share: 0.25, isAlike: true },
    { a: "", b: "a", share: 0, isAlike: false },
    { a: "", b: "", share: 1, isAlike: true },
  ])("the keys $a and $b have $share in common", ({ a, b, share, isAlike }) => {
    expect(overlap(new Set(a), new Set(b))).toBe(share);
    expect(areAlike(new Set(a), new Set(b))).toBe(isAlike);
  });

  test.each([
    { name: "a sign that only two show", signs: [["a"]], olds: ["a", "b"], partners: ["a"] },
    {
      name: "two new ones with one sign",
      signs: [["a"], ["a"]],
      olds: ["a"],
      partners: [undefined, undefined],
    },
    { name: "two old ones with one sign", signs: [["a"]], olds: ["a1", "a2"], partners: [undefined] },
    { name: "one with two signs", signs: [["a", "b"]], olds: ["a", "b"], partners: ["a"] },
    { name: "no sign", signs: [[undefined]], olds: [""], partners: [undefined] },
  ])("$name", ({ signs, olds, partners }) => {
    const news = signs.map((own) => ({ own, old: undefined }));
    new Pairing<(typeof news)[number], string>(news, olds).by(
      ({ own }) => own,
      (old) => old[0],
    );
    expect(news.map(({ old }) => old)).toEqual(partners);
  });
});

describe("the members of a oneof", () => {
  // The named member makes the union a oneof, and has the number 1.
  const union = (branches, $defs) =>
    object({ p: { oneOf: [ref("Z"), ...branches] } }, { $defs: { Z: keyed("z"), ...$defs } });
  const numbersIn = (text) =>
    [...(/oneof \w+ {(.*?)}/.exec(text)?.[1] ?? "").matchAll(/= (\d+)/g)]
      .map(([, number]) => Number(number))
      .filter((number) => number !== 1);
  const swapped = (name, first, second) => ({
    name,
    before: [first, second],
    after: [second, first],
    numbers: [3, 2],
  });
  const deep = (value) => holding(holding(holding(value)));

  test.each([
    swapped("by their keys", keyed("ab"), keyed("cd")),
    swapped("by a key's kind", holding(STRING), holding(INTEGER)),
    swapped("by a boolean or a fraction", holding(BOOLEAN), holding({ type: "number" })),
    swapped("by a list", holding({ type: "array", items: STRING }), holding(STRING)),
    swapped("by what is required", keyed("a", { required: ["a"] }), keyed("a")),
    swapped(
      "by a description",
      holding({ ...STRING, description: "One." }),
      holding({ ...STRING, description: "Two." }),
    ),
    swapped("by listed values", holding({ enum: ["x", "y"] }), holding({ enum: ["v", "w"] })),
    swapped("by the third level", deep(STRING), deep(INTEGER)),
    swapped(
      "by a list's items",
      holding({ type: "array", items: keyed("x") }),
      holding({ type: "array", items: keyed("y") }),
    ),
    swapped("by a boolean or a string", holding(BOOLEAN), holding(STRING)),
    swapped("by a map's values, whatever it requires", { ...mapOf(STRING), required: ["x"] }, mapOf(INTEGER)),
    { name: "not by the name object_value", before: [keyed("ab")], after: [keyed("cd")], numbers: [3] },
    {
      name: "without their forbidden keys",
      before: [keyed("ab")],
      after: [object({ a: STRING, c: false })],
      numbers: [2],
    },
    {
      name: "by an enum of one value",
      before: [object({ k: { enum: ["x"] }, a: STRING, b: STRING })],
      after: [object({ k: { enum: ["x"] }, c: STRING, d: STRING })],
      numbers: [2],
    },
    swapped("by a map's values", mapOf(STRING), mapOf(INTEGER)),
    {
      name: "by their tags, whatever else changes",
      before: [tagged("x", "ab"), tagged("y", "cd")],
      after: [tagged("y", "ef"), tagged("x", "gh")],
      numbers: [3, 2],
    },
    { name: "not under another tag", before: [tagged("x", "ab")], after: [tagged("y", "ab")], numbers: [3] },

    {
      name: "not one of several with other keys",
      before: [keyed("ab"), keyed("cd")],
      after: [keyed("ab"), keyed("ef")],
      numbers: [2, 4],
    },
    {
      name: "not one with too few of its keys",
      before: [keyed("abc"), keyed("x")],
      after: [keyed("ade"), keyed("x")],
      numbers: [4, 3],
    },
    {
      name: "not one that is as close to two",
      before: [keyed("ab"), keyed("ac")],
      after: [keyed("a")],
      numbers: [4],
    },
    {
      name: "not one of two that are as close",
      before: [keyed("a")],
      after: [keyed("ab"), keyed("ac")],
      numbers: [3, 4],
    },
    {
      name: "not one of two twins",
      before: [keyed("a"), keyed("a", { minProperties: 1 })],
      after: [keyed("a")],
      numbers: [4],
    },
    {
      name: "by keys before details",
      before: [object({ a: INTEGER, b: INTEGER, c: INTEGER }), keyed("ab")],
      after: [keyed("abc")],
      numbers: [2],
    },
    {
      name: "by required keys without a schema",
      before: [keyed("ab"), keyed("ac")],
      after: [keyed("a", { required: ["c"] }), keyed("a", { required: ["b"] })],
      numbers: [3, 2],
    },
    {
      name: "by position, where nothing else tells",
      before: [object({ "[a]": STRING }), keyed("b")],
      after: [object({ "[a]": STRING }), keyed("b")],
      numbers: [2, 3],
    },
  ])("are found $name", async ({ before, after, numbers }) => {
    expect(numbersIn((await edited(union(before, {}), union(after, {}))).code)).toEqual(numbers);
  });

  test("are found by their titles", async () => {
    const [before, after] = [
      [keyed("a", { title: "Cat" }), keyed("b", { title: "Dog" })],
      [keyed("c", { title: "Dog" }), keyed("d", { title: "Cat" })],
    ];
    expect(numbersIn((await edited(union(before, {}), union(after, {}), "tidy")).code)).toEqual([3, 2]);
  });

  test("are found by their $ref, even under another tag", async () => {
    const result = await edited(
      union([ref("A")], { A: tagged("x", "a") }),
      union([ref("A")], { A: tagged("y", "b") }),
    );
    expect(numbersIn(result.code)).toEqual([2]);
  });

  test("are not found in another named schema that looks the same", async () => {
    const $defs = { A: keyed("a"), B: keyed("a") };
    const result = await edited(union([ref("A")], $defs), union([ref("B")], $defs));
    expect(numbersIn(result.code)).toEqual([3]);
    expect(result.warnings).toEqual(["number-changed"]);
  });

  test("are found if there is only one object, whatever changes in it", async () => {
    const result = await edited(
      holding({ oneOf: [STRING, keyed("ab")] }),
      holding({ oneOf: [STRING, keyed("cd")] }),
    );
    expect(result.code).toContain("object_value = 2;");
  });

  test("are found by their titles after tidy is turned off", async () => {
    const { text } = await convert(union([keyed("a", { title: "Cat" })], {}), undefined, "tidy");
    expect(numbersIn((await convert(union([keyed("b", { title: "Cat" })], {}), text)).code)).toEqual([2]);
  });

  test("are not found in a named schema that replaces theirs", async () => {
    const result = await edited(union([ref("A")], { A: keyed("a") }), union([ref("B")], { B: keyed("a") }));
    expect(numbersIn(result.code)).toEqual([3]);
  });

  test("show a renamed union by their keys", async () => {
    const schemaOf = (name) =>
      holding(ref(name), {
        $defs: { [name]: { oneOf: [ref("X"), ref("Y")] }, X: keyed("bc"), Y: keyed("de") },
      });
    expect((await edited(schemaOf("Old"), schemaOf("New"))).code).toContain(" Old a = 1;");
  });

  test("are found by their kind", async () => {
    const result = await edited(
      holding({ type: ["integer", "boolean"] }),
      holding({ type: ["string", "boolean"] }),
    );
    expect(result.code).toContain("string string_value = 3; bool bool_value = 2;");
  });

  test("are warned of when a message becomes a oneof", async () => {
    const result = await edited(holding(keyed("x")), holding({ type: ["string", "boolean"] }));
    expect(result.warnings).toContain("number-changed");
  });
});

describe("schemas of one name", () => {
  const schemaOf = (order, [a, b], more = {}) =>
    object(
      { p: { oneOf: [...order].map((name) => ref(`${name}.Event`)) }, ...more },
      { $defs: { [`${order[0]}.Event`]: a, [`${order[1]}.Event`]: b } },
    );

  // The second schema's names sort the other way, so the order of the names would tell wrongly.
  test.each([
    {
      name: "tags",
      before: [tagged("x", "ab"), tagged("y", "ac")],
      after: [tagged("x", "ac"), tagged("y", "ab")],
    },
    {
      name: "descriptions",
      before: [keyed("abc", { description: "One." }), keyed("abd", { description: "Two." })],
      after: [keyed("abd", { description: "One." }), keyed("abc", { description: "Two." })],
    },
    {
      name: "tags alone",
      before: [tagged("x", "ab"), tagged("y", "cd")],
      after: [tagged("x", "ef"), tagged("y", "gh")],
    },
    {
      name: "titles",
      before: [keyed("a", { title: "One thing" }), keyed("a", { title: "Another" })],
      after: [keyed("a", { title: "One thing" }), keyed("a", { title: "Another" })],
    },
    { name: "keys", before: [keyed("ab"), keyed("abc")], after: [keyed("ab"), keyed("abc")] },
    {
      name: "details",
      before: [holding(STRING), holding(INTEGER)],
      after: [holding(STRING), holding(INTEGER)],
    },
  ])("are told apart by their $name", async ({ before, after }) => {
    const result = await edited(schemaOf("ab", before), schemaOf("dc", after));
    expect(result.code).toMatch(/oneof \w+ { \w+ \w+ = 1; \w+ \w+ = 2; }/);
  });

  test("are told apart by keys before details", async () => {
    const before = [object({ a: INTEGER, b: INTEGER, c: INTEGER }), keyed("ab")];
    const result = await edited(schemaOf("ab", before), schemaOf("dc", [keyed("abc"), keyed("x")]));
    expect(result.code).toMatch(/oneof \w+ { \w+ \w+ = 1; \w+ \w+ = 3; }/);
  });

  test("are told apart by the properties that refer to them", async () => {
    const twins = [keyed("a"), keyed("a")];
    const result = await edited(
      schemaOf("ab", twins, { last: ref("a.Event") }),
      schemaOf("dc", twins, { last: ref("d.Event") }),
    );
    expect(result.code).toMatch(/oneof \w+ { \w+ \w+ = 1; \w+ \w+ = 2; }/);
  });
});

describe("a previous file by hand", () => {
  const colours = (...values) => holding({ enum: values });
  const named = (names, numbers) => holding({ ...INTEGER, enum: numbers, "x-enum-varnames": names });
  const enumOf = (values) => `optional E a = 1; enum E { E_UNSPECIFIED = 0; ${values} }`;

  test.each([
    {
      name: "a field by its JSON name",
      old: 'optional string x = 7 [json_name = "a"];',
      schema: keyed("a"),
      has: "x = 7",
    },
    {
      name: "a key that protobuf cannot spell",
      old: "optional string a = 7;",
      schema: object({ "[a]": STRING }),
      warnings: ["json-changes"],
      has: "a = 7",
    },
    {
      name: "the map of other keys",
      old: "map<string, string> additional_properties = 7;",
      schema: keyed("a", { additionalProperties: STRING }),
      has: "additional_properties = 7",
    },
    {
      name: "a wrapper's field",
      old: 'repeated string values = 7 [json_name = "v"];',
      schema: { type: "array", items: STRING },
      has: "values = 7",
    },
    {
      name: "keys that are proto names",
      old: "optional string a_b = 7; optional string c_d = 8;",
      schema: object({ a_b: STRING, c_d: STRING }),
      has: "a_b = 7",
    },
    {
      name: "one proto name of a field without a label",
      old: "string a_b = 7;",
      schema: object({ a_b: STRING }),
      has: "a_b = 7",
    },
    {
      name: "no lone proto name otherwise",
      old: "optional string a_b = 7;",
      schema: object({ a_b: STRING }),
      has: "reserved 7;",
      warnings: ["number-changed"],
    },
    { name: "a wider integer", old: "optional sint64 a = 7;", schema: holding(INTEGER), has: "sint64 a = 7" },
    {
      name: "an integer that gets a sign",
      old: "optional uint32 a = 7;",
      schema: holding(INTEGER),
      has: " int64 a = 7",
    },
    {
      name: "a double",
      old: "optional double a = 7;",
      schema: holding({ type: "number", format: "float" }),
      has: "double a = 7",
    },
    {
      name: "an integer whose name has a number",
      old: enumOf("E_LOW_2 = 1; E_TOP = 2;"),
      schema: named(["LOW", "TOP"], [1, 2]),
      has: "E_LOW_2 = 1",
    },
    {
      name: "no name to a new zero",
      old: enumOf("E_LOW = 1;"),
      schema: named(["NONE", "LOW"], [0, 1]),
      has: "E_NONE = 0",
    },
    {
      name: "a value by its name",
      old: enumOf("E_RED = 7;"),
      schema: colours("red", "blue"),
      has: "E_RED = 7",
    },
    {
      name: "an integer under a new name",
      old: enumOf("E_LOW = 1; E_HIGH = 2;"),
      schema: named(["LOW", "TOP"], [1, 2]),
      has: "E_HIGH = 2",
      warnings: ["name-kept"],
    },
    {
      name: "an integer that is back",
      old: enumOf('E_LOW = 1; reserved 2; reserved "E_TOP";'),
      schema: named(["LOW", "TOP"], [1, 2]),
      has: "E a = 1",
      warnings: ["name-reused"],
    },
  ])("gives $name", async ({ old, schema, has, warnings = [] }) => {
    const result = await convert(schema, `${PROTO3}message Thing { ${old} }`);
    expect(result.code).toContain(has);
    expect(result.warnings).toEqual(warnings);
  });

  test.each([
    { name: "a name that has moved", old: "E_LOW = 1; E_TOP = 3;" },
    { name: "a number that is reserved", old: "E_LOW = 1; reserved 2;" },
    { name: "no name in common", old: "E_RED = 1; E_BLUE = 2;" },
  ])("gives no enum of integers with $name", async ({ old }) => {
    const result = await convert(named(["LOW", "TOP"], [1, 2]), `${PROTO3}message Thing { ${enumOf(old)} }`);
    expect(result.code).not.toContain("enum E {");
  });
});

describe("the values of an enum", () => {
  const listing = (values) => holding({ enum: values });

  test.each([
    { name: "spellings that differ only in spaces", before: ["a b", "a  b"], after: ["a  b", "a b"] },
    { name: "spellings that would have one name", before: ["a-b", "a.b"], after: ["a.b", "a-b"] },
    { name: "spellings whose spaces have changed", before: ["a  b", "c  d"], after: ["c d", "a b"] },
  ])("are found by $name", async ({ before, after }) => {
    const result = await edited(listing(before), listing(after));
    expect(result.code).toMatch(/= 0; \w+ = 2; \w+ = 1; }/);
  });

  test("are found by their bare names under keep_json", async () => {
    const result = await edited(listing(["red", "blue"]), listing(["blue", "red"]), "keep_json");
    expect(result.code).toContain("blue = 2; red = 1;");
  });

  test("are not found by a name that stood for another spelling", async () => {
    expect((await edited(listing(["a-b", "c"]), listing(["a_b", "c"]))).code).toContain("reserved 1;");
  });

  test("get a new number and a warning if the name does not show the spelling", async () => {
    const result = await edited(listing(["a_b", "c"]), listing(["a-b", "c"]));
    expect(result.warnings).toEqual(["number-changed"]);
  });
});

describe("a type that has become two", () => {
  const previous = `${PROTO3}message Thing { Old a = 1; Old b = 2; message Old { string x = 1; string y = 2; } }`;

  test.each([
    { name: "the one that changed least", schema: object({ a: keyed("xyz"), b: keyed("xy") }) },
    { name: "the one that lost no field", schema: object({ a: keyed("x"), b: keyed("xy") }) },
    {
      name: "the one whose fields keep their types",
      schema: object({ a: object({ x: STRING, y: BOOLEAN }), b: keyed("xy") }),
    },
    {
      name: "the named one",
      schema: object({ a: keyed("xy"), b: ref("New") }, { $defs: { New: keyed("xyz") } }),
    },
  ])("leaves its name to $name", async ({ schema }) => {
    const result = await convert(schema, previous);
    expect(result.code).toContain(" Old b = 2;");
    expect(result.code).not.toContain(" Old a = 1;");
  });

  test("leaves its name to the one whose inner type keeps its own", async () => {
    const schema = object({ a: object({ n: keyed("xyz") }), b: object({ n: keyed("xy") }) });
    const nested = `${PROTO3}message Thing { Old a = 1; Old b = 2; message Old { N n = 1; } message N { string x = 1; string y = 2; } }`;
    expect((await convert(schema, nested)).code).toContain(" Old b = 2;");
  });
});

test("a value's name does not vouch for it where its comment gives another spelling", async () => {
  const result = await edited(holding({ enum: ["x-y", "z"] }), holding({ enum: ["x_y", "z"] }));
  expect(result.code).toContain("A_X_Y_2 = 3; A_Z = 2;");
});

test("a key that gains its second spelling is the same field", async () => {
  const classic = (properties) => object(properties, { title: "T", additionalProperties: false });
  const result = await edited(
    classic({ z: STRING, pot_size: STRING }),
    classic({ pot_size: STRING, potSize: STRING }),
  );
  expect(result.code).toContain("pot_size = 2;");
});

describe("among schemas of one name, a tag", () => {
  const untagged = (letters) => object({ ...keyed(letters).properties, kind: STRING });

  test("tells one from another that has the same fields and no tag", async () => {
    const before = { $defs: { "a.Event": tagged("x", "pq"), "b.Event": untagged("pq") } };
    const result = await edited(before, {
      $defs: { "d.Event": tagged("x", "pq"), "c.Event": untagged("pq") },
    });
    expect(result.text).toMatch(/message Event {[^}]*const "x"/);
  });

  test("that differs rules a schema out, however alike its fields are", async () => {
    const union = ($defs) => object({ p: { oneOf: Object.keys($defs).map(ref) } }, { $defs });
    const before = union({ "a.Event": tagged("x", "pq"), Z: keyed("z") });
    const result = await edited(
      before,
      union({ "c.Event": tagged("y", "pq"), "d.Event": untagged("pqr"), Z: keyed("z") }),
    );
    expect(result.code).toMatch(/oneof \w+ { \w+ \w+ = 3; \w+ \w+ = 1; Z z = 2; }/);
  });
});
