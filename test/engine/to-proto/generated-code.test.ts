import { describe, expect, test } from "vitest";
import { asFile, checkerOf, code, codesOf, protoFor } from "../../support/engine.ts";
import { readCase } from "../../support/files.ts";

const STRING = { type: "string" };
const INTEGER = { type: "integer" };
const LIST = { type: "array", items: STRING };
const object = (properties, more = {}) => ({ type: "object", properties, ...more });
const caseFor = (path, ...rest) => protoFor(readCase(`to-proto/${path}`), ...rest);
const namesIn = ({ text }) => [...code(text).matchAll(/(\w+) = \d/g)].map(([, name]) => name);
const messagesOf = ({ diagnostics }) => diagnostics.map(({ message }) => message).join("\n");
const previousWith = (body) => `syntax = "proto3"; package example.v1; message Thing { ${body} }`;

describe("names for Python and C++", () => {
  test.each([
    ["underscore-keys/memo.json", "", 'optional string id_field = 1 [json_name = "_id"];'],
    [
      "cpp-names/page.json",
      "",
      'has_cursor_field = 1 [json_name = "has_cursor"]; optional string cursor = 2;',
    ],
    ["cpp-names/host.json", "keep_json", "optional string os = 1;"],
    ["cpp-names/member.json", "keep_json", "optional string type = 1;"],
  ])("%s with %j", async (path, list, expected) => {
    const { text } = await caseFor(path, list);
    expect(code(text)).toContain(expected);
    expect((await caseFor(path, list, text)).text).toBe(text);
  });

  test.each([
    { properties: { x: STRING, _x: STRING }, names: ["x_field", "x_field_2"] },
    { properties: { x: STRING, _x: STRING }, required: ["x"], names: ["x", "x_2"] },
    { properties: { _id: STRING }, required: ["_id"], names: ["id"] },
    { properties: { _ids: LIST }, names: ["ids"] },
    { properties: { has_id: STRING, id: STRING }, names: ["has_id_field", "id"] },
    { properties: { has_id: STRING, id: STRING }, required: ["id"], names: ["has_id", "id"] },
    {
      properties: { tags: LIST, tagsSize: INTEGER, hasTags: STRING },
      names: ["tags", "tags_size_field", "has_tags"],
    },
    { properties: { page: STRING, page_size: INTEGER }, names: ["page", "page_size"] },
    { properties: { notes: STRING, release_notes: STRING }, names: ["notes", "release_notes"] },
    {
      properties: { linux: STRING, errno: INTEGER, assert: STRING },
      names: ["linux_field", "errno_field", "assert_field"],
    },
    {
      properties: { size: { enum: ["max", "low"] } },
      names: ["size", "SIZE_UNSPECIFIED", "SIZE_MAX_2", "SIZE_LOW"],
    },
  ])("only a clash renames: $names", async ({ properties, required, names }) => {
    const result = await protoFor(object(properties, { required }));
    expect(namesIn(result)).toEqual(names);
    expect(codesOf(result)).not.toContain("name-kept");
  });

  test("an inline type is not called like a method of its C++ class", async () => {
    expect((await protoFor(object({ new: object({ a: STRING }) }))).text).toContain(
      "optional NewValue new = 1;",
    );
  });

  test.each([
    ["EOF", false],
    ["NULL", true],
    ["add_tags", false],
    ["add_id", true],
    ["Clear", false],
    ["has_id", false],
    ["ERROR", true],
    ["has_more", true],
  ])("with keep_json, %s can be an enum value: %s", async (value, isEnum) => {
    const { text } = await protoFor(
      object({ id: STRING, tags: LIST, state: { enum: [value, "other"] } }),
      "keep_json",
    );
    expect(code(text).includes("enum State")).toBe(isEnum);
  });

  test.each([
    {
      keys: ["_id"],
      body: 'optional string id = 1 [json_name = "_id"];',
      names: ["id"],
      note: /"id".*Python/,
    },
    { keys: ["unix"], body: "optional string unix = 1;", names: ["unix"], note: /"unix".*C\+\+/ },
    {
      keys: ["hasId", "id"],
      body: "optional string has_id = 1; optional string id = 2;",
      names: ["has_id", "id"],
      note: /"has_id".*C\+\+/,
    },
    { keys: ["hasId", "id"], body: "optional string has_id = 1;", names: ["has_id", "id_field"], note: /^$/ },
  ])("a previous name wins: $body", async ({ keys, body, names, note }) => {
    const result = await protoFor(
      object(Object.fromEntries(keys.map((key) => [key, STRING]))),
      "",
      previousWith(body),
    );
    expect(namesIn(result)).toEqual(names);
    expect(messagesOf(result)).toMatch(note);
  });
});

describe("exactly one", () => {
  const choice = (...keys) => ({ oneOf: keys.map((key) => ({ required: [key] })) });
  const PAIR = object({ a: STRING, b: STRING });
  const CHOSEN = { ...PAIR, ...choice("a", "b") };

  test.each([
    { payload: { byId: "", key: { stringValue: "" } }, isValid: true },
    { payload: { byId: "a", key: {} }, isValid: false },
    { payload: { key: { integerValue: 1 } }, isValid: false },
    { payload: { byId: "a", byName: "b", key: { integerValue: 1 } }, isValid: false },
  ])("protovalidate on $payload", async ({ payload, isValid }) => {
    const result = await caseFor("exactly-one/lookup.json", "tidy,rules");
    const checker = await checkerOf(result.text, "json_fieldnames");
    expect((await checker.check(asFile(payload))).isValid).toBe(isValid);
    expect(codesOf(result)).not.toContain("constraint-dropped");
  });

  test("without rules it is a comment, with a note", async () => {
    const result = await caseFor("exactly-one/lookup.json");
    expect(result.text).toContain('// Constraints: exactly one of "byId", "byName"\nmessage Lookup {');
    expect(result.text).not.toContain("buf");
    expect(messagesOf(result)).toContain('Turn on "rules" to enforce it.');
  });

  test.each([
    ["an inline object", object({ inner: CHOSEN })],
    ["an item", object({ list: { type: "array", items: CHOSEN } })],
    ["a part of allOf", { ...PAIR, allOf: [choice("a", "b")] }],
  ])("%s gets the rule and its import", async (_, schema) => {
    const { text, diagnostics } = await protoFor(schema, "rules");
    expect(code(text)).toContain('(buf.validate.message).oneof = { fields: ["a", "b"], required: true };');
    expect(text).toContain('import "buf/validate/validate.proto";');
    expect(diagnostics).toEqual([]);
  });

  test.each([
    ["a list, which may be empty", object({ a: STRING, b: LIST }, choice("a", "b"))],
    ["a key that may be null", object({ a: STRING, b: { type: ["string", "null"] } }, choice("a", "b"))],
    ["a branch with two keys", { ...PAIR, oneOf: [{ required: ["a"] }, { required: ["a", "b"] }] }],
    [
      "a branch that asks more",
      { ...PAIR, oneOf: [{ required: ["a"] }, { required: ["b"], maxProperties: 1 }] },
    ],
    [
      "one use of a named object",
      object({ x: { $ref: "#/$defs/P", ...choice("a", "b") } }, { $defs: { P: PAIR } }),
    ],
  ])("a note takes the rule's place for %s", async (_, schema) => {
    const result = await protoFor(schema, "rules");
    expect(result.text).not.toContain("buf.validate");
    expect(codesOf(result)).toContain("constraint-dropped");
  });

  test("a union that allows null needs no member, and shares no type with one that does", async () => {
    const schema = object({ a: { type: ["string", "integer", "null"] }, b: { type: ["string", "integer"] } });
    const text = code((await protoFor(schema, "tidy,rules")).text);
    expect(text).toContain("message A { oneof kind { string");
    expect(text).toContain("message B { oneof kind { option (buf.validate.oneof).required = true;");
  });

  test("tidy keeps objects apart that differ in their choice", async () => {
    const text = code((await protoFor(object({ x: CHOSEN, y: PAIR }), "tidy,rules")).text);
    expect(text).toContain("message X { option (buf.validate.message)");
    expect(text).toContain("message Y { optional");
  });

  test("a type that the previous .proto shared stays one, without the rule", async () => {
    const { text: previous } = await protoFor(object({ x: PAIR, y: PAIR }), "tidy,rules");
    const result = await protoFor(object({ x: CHOSEN, y: PAIR }), "tidy,rules", previous);
    expect(result.text).toBe(previous);
    expect(messagesOf(result)).toContain("also stands for other objects");
  });
});

describe("comments", () => {
  const LONG = `${"word ".repeat(19)}over`;
  async function linesAfterFirst(description) {
    const { text } = await protoFor(object({ a: { ...STRING, description } }));
    return [...text.matchAll(/\/\/ ?(.*)/g)].map(([, line]) => line).slice(1);
  }

  test("ragged-comments", async () => {
    expect((await caseFor("ragged-comments/bell.json")).text).toContain(
      "\n  // keeper may change at any time.\n",
    );
  });

  test.each([
    [`${LONG}\nand on.`, ["over and on."]],
    [`${LONG} the\nAtlantic.`, ["over the Atlantic."]],
    [`${LONG}.\nnext one.`, ["over.", "next one."]],
    [`${LONG}\nSee more.`, ["over", "See more."]],
    [`${LONG}\n\nand on.`, ["over", "", "and on."]],
    [`${LONG}\n- item`, ["over", "- item"]],
    [`${LONG}\n2. item`, ["over", "2. item"]],
    [`${LONG}\nfast: no checks`, ["over", "fast: no checks"]],
    [`${LONG}\n    code`, ["over", "    code"]],
    [`~~~\n${LONG}\ncode\n~~~`, [LONG.slice(0, -5), "over", "code", "~~~"]],
    ["short\nlines", ["lines"]],
  ])("%j", async (description, lines) => {
    expect(await linesAfterFirst(description)).toEqual(lines);
  });

  test("a form that is read back starts its own line", async () => {
    const { text } = await protoFor(object({ a: { const: "x", description: `${LONG} the` } }), "tidy");
    expect(text).toContain('// over the\n  // Constraints: const "x"\n');
  });
});

describe("a guess yields to the previous .proto", () => {
  test("previous-widens-integer", async () => {
    const previous = readCase("to-proto/previous-widens-integer/previous.proto");
    expect((await caseFor("previous-widens-integer/event.json", "keep_json", previous)).text).toBe(previous);
  });

  test.each([
    ["optional uint32", INTEGER, "optional uint32"],
    ["optional uint64", INTEGER, "optional uint64"],
    ["repeated int32", { type: "array", items: INTEGER }, "repeated int32"],
    ["optional int32", { ...INTEGER, description: "Unix time." }, "optional int32"],
    ["optional int32", { ...INTEGER, format: "int64" }, "optional int64"],
  ])("%s with %j", async (before, createdAt, after) => {
    const { text } = await protoFor(object({ createdAt }), "", previousWith(`${before} created_at = 1;`));
    expect(text).toContain(`${after} created_at = 1;`);
  });
});

test("a named type that C++ cannot have gets another name, and keeps it", async () => {
  const schema = { $defs: { Swap: { type: "object", properties: { a: { type: "string" } } } } };
  const { text } = await protoFor(schema);
  expect(text).toContain("message SwapValue {");
  expect((await protoFor(schema, "", text)).text).toBe(text);
});

test("an inline type keeps its name when only its field has to give way", async () => {
  const { text } = await protoFor({ properties: { linux: { properties: { a: { type: "string" } } } } });
  expect(text).toContain("optional Linux linux_field = 1");
});
