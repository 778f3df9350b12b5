import { describe, expect, test } from "vitest";
import { RULE_CASES, ruleSource } from "../../inputs/rule-cases.ts";
import { editorFor } from "../../judges/editor.ts";
import { ACCEPTS, convert, validatorOf } from "../../support/engine.ts";
import { readCase } from "../../support/files.ts";

async function messagesFor(source, payload, list = "") {
  const { outputs } = await convert(source, `target=editor,${list}`);
  const errors = await editorFor(JSON.parse(outputs[0].text()))(payload, -1).errors();
  return errors.map(([, message]) => message);
}

test("editor-ignore-if-zero: the message is about the host name, as it is without ignore", async () => {
  const [source, payload] = ["cfg.proto", "p.json"].map((name) =>
    readCase(`to-schema/editor-ignore-if-zero/${name}`),
  );
  expect(await messagesFor(source, payload)).toEqual(["Must be a host name."]);
  expect(await messagesFor(source.replace(/, \(buf.*ZERO_VALUE/, ""), payload)).toEqual([
    "Must be a host name.",
  ]);
  expect(await messagesFor(source, '{"host": ""}')).toEqual([]);
});

describe.each(["", ACCEPTS])("under %j an editor's message names the rule that failed", (list) => {
  test.each([
    { type: "string", rules: "string { ip: true }", f: "x", message: "Must be an IP address." },
    {
      type: "string",
      rules: 'string { not_in: ["a", "b"] max_len: 9 }',
      f: "b",
      message: 'Must not be "a" or "b".',
    },
    { type: "string", rules: 'string { not_contains: ".." }', f: "a..", message: 'Must not contain "..".' },
    { type: "string", rules: "string { ip: true }", f: 5, message: 'Incorrect type. Expected "string".' },
    {
      type: "string",
      rules: "string { well_known_regex: KNOWN_REGEX_HTTP_HEADER_VALUE }",
      f: "\n",
      message: "Must be an HTTP header value.",
    },
    {
      type: "int32",
      rules: "int32 { lt: 0 gt: 9 }",
      f: 5,
      message: "Must be greater than 9 or less than 0.",
    },
    { type: "int32", rules: "required: true", f: 0, message: "Must not be zero or empty." },
    { type: "E", rules: "enum { not_in: 1 }", f: "E_ONE", message: "Must not be E_ONE." },
    {
      type: "repeated bool",
      rules: "ignore: IGNORE_IF_ZERO_VALUE repeated { min_items: 2 }",
      f: [true],
      message: "Array has too few items. Expected 2 or more.",
    },
  ])("$type with $rules on $f", async ({ type, rules, f, message }) => {
    const source = ruleSource(`${type} f = 1 [(buf.validate.field) = { ${rules} }];`);
    expect(await messagesFor(source, JSON.stringify({ f }), list)).toEqual([message]);
  });
});

test("the editor's schema gives every rule the verdicts of the plain one", async () => {
  for (const { body, passing, failing } of RULE_CASES) {
    const validate = await validatorOf(ruleSource(body), "target=editor");
    expect(
      [...passing, ...failing].filter((payload) => validate(payload)),
      body,
    ).toEqual(passing);
  }
});
