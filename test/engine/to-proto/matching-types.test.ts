// Each case depends on one rule by which a type or a root is found in the previous files.
import { describe, expect, test } from "vitest";
import { toProtos } from "../../../src/engine/index.ts";
import { asFile, code, must, protoFor, sources, textsOf } from "../../support/engine.ts";

const STRING = { type: "string" };
const ref = ($ref) => ({ $ref });
const object = (properties, more = {}) => ({ type: "object", properties, ...more });
/** An object with a string for each letter. */
const keyed = (letters, more) => object(Object.fromEntries([...letters].map((key) => [key, STRING])), more);
const edited = async (before, after) => code((await protoFor(after, "", (await protoFor(before)).text)).text);

describe("a type", () => {
  test("is known by its name with a number of two digits", async () => {
    const schemaOf = (keys) => ({
      $defs: Object.fromEntries([..."abcdefghij"].map((name) => [`${name}.Item`, keyed(keys(name))])),
    });
    const after = await edited(
      schemaOf((name) => `${name}${name.toUpperCase()}`),
      schemaOf((name) => `${name.toUpperCase()}${name}`),
    );
    expect(after).toContain("message Item10 {");
  });

  test("that is inline does not take an unlike named type's place", async () => {
    const before = object({ a: ref("#/$defs/Pot") }, { $defs: { Pot: keyed("xy") } });
    expect(await edited(before, object({ a: keyed("pq") }))).not.toContain("Pot");
  });

  test("goes by its name before the place where it is first used", async () => {
    const schemaOf = (a) => object({ a, b: ref("#/parts/Pot") }, { parts: { Pot: keyed("yx") } });
    expect(await edited(schemaOf(keyed("xy")), schemaOf(ref("#/parts/Pot")))).toContain("Pot b = 2;");
  });

  test("goes by where it is used before a slight likeness", async () => {
    const schemaOf = ($defs) => object({ p: ref("#/$defs/a.Event") }, { $defs });
    const before = schemaOf({ "a.Event": keyed("ab"), "b.Event": keyed("cdefghij") });
    expect(await edited(before, schemaOf({ "a.Event": keyed("c") }))).toContain("Event p = 1;");
  });

  test("is the only old one of its name, however much it has changed", async () => {
    const schemaOf = (letters) => ({ $defs: { "a.Event": keyed(letters), "b.Event": STRING } });
    expect(await edited(schemaOf("ab"), schemaOf("cd"))).toContain("message Event { reserved 1, 2;");
  });
});

describe("a root", () => {
  const before = keyed("ab", { title: "Pot" });

  test("leaves its old name to a definition that now has it", async () => {
    expect(await edited(before, keyed("ab", { title: "Pan", $defs: { Pot: keyed("abc") } }))).toContain(
      "message Pan {",
    );
  });

  test("with another title and other keys is a new message", async () => {
    expect(await edited(before, keyed("cd", { title: "Pan" }))).toContain("message Pan {");
  });

  test("without a title is the first old message, whatever its keys", async () => {
    expect(await edited(before, keyed("cd"))).toContain("message Pot { reserved 1, 2;");
  });
});

describe("among files", () => {
  async function split(schemas, previous) {
    const files = Object.entries(schemas).map(([path, schema]) => asFile(schema, path));
    return textsOf(must(await toProtos({ schemas: files, previous: previous && sources(previous) })));
  }
  const holder = (letters) => ({ $defs: { Item: keyed(letters) } });

  test("a root is the first type of its old file, although another of its name is more like it", async () => {
    const previous = {
      "a.proto": 'syntax = "proto3"; message Item { string x = 1; } message Item2 { string y = 1; }',
    };
    const after = await split({ "a.json": keyed("y", { title: "Item" }), "b.json": holder("y") }, previous);
    expect(after["a.proto"]).toContain("message Item {");
  });

  test("two types of one name may swap their files", async () => {
    const before = await split({ "a.json": holder("pq"), "b.json": holder("xy") });
    const after = await split({ "a.json": holder("xy"), "b.json": holder("pq") }, before);
    expect(after["a.proto"]).toContain("message BItem {");
  });

  test("a comment tells whose a type was, where files were joined", async () => {
    const linked = (other) => object({ to: ref(other) }, holder("x"));
    const before = await split({ "a.json": linked("b.json"), "b.json": linked("a.json") });
    const after = await split(
      { "a.json": object({ to: ref("b.json") }), "b.json": linked("a.json") },
      before,
    );
    expect(after["a.proto"]).toContain("message BItem {");
  });
});
