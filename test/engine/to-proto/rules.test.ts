import { describe, expect, test } from "vitest";
import { asFile, checkerOf, code, protoFor } from "../../support/engine.ts";

const STRING = { type: "string" };
const allRequired = (properties) => ({ type: "object", required: Object.keys(properties), properties });
const messagesOf = ({ diagnostics }) => diagnostics.map(({ message }) => message).join("\n");

/** Whether each payload passes as the first message of a .proto. */
async function verdicts(text, ...payloads) {
  const checker = await checkerOf(text, "json_fieldnames");
  const reports = [];
  for (const payload of payloads) reports.push(await checker.check(asFile(payload)));
  return reports.map(({ isValid }) => isValid);
}

describe("readOnly and writeOnly", () => {
  const Id = { type: "string", format: "uuid", readOnly: true };
  const ID = { $ref: "#/components/schemas/Id" };
  const Book = allRequired({
    id: ID,
    created: { type: "string", format: "date-time", readOnly: true },
    state: { enum: ["new", "old"], readOnly: true, description: "Output only. Its age." },
    tags: { type: "array", items: STRING, minItems: 1, readOnly: true },
    secret: { type: "string", minLength: 8, writeOnly: true },
    title: { type: "string", minLength: 1, readOnly: false },
  });
  const api = (paths = {}) => ({ openapi: "3.0.3", paths, components: { schemas: { Book, Id } } });

  test.each(["rules", "rules,tidy", "rules,keep_json"])("with %s they may be left out", async (list) => {
    const result = await protoFor(api(), list);
    const payloads = [{ title: "x" }, {}, { title: "x", id: "1" }, { title: "x", secret: "1" }];
    expect(await verdicts(result.text, ...payloads)).toEqual([true, false, false, false]);
    expect(messagesOf(result)).toMatch(/only in responses.*only in requests/s);
  });

  test("a comment says so once, except in the default style", async () => {
    const said = async (list) => (await protoFor(api(), list)).text.match(/\w+put only/g);
    expect(await said("tidy")).toEqual([...Array(4).fill("Output only"), "Input only"]);
    expect(await said("")).toEqual(["Output only"]);
  });

  test("a parameter, and a property of a plain schema, stay required", async () => {
    const parameters = [{ name: "id", in: "path", required: true, schema: ID }];
    const { text } = await protoFor(api({ "/{id}": { get: { parameters } } }), "services,rules");
    expect(text).toContain("Request {\n  string id = 1 [(buf.validate.field).string.uuid = true];");
    const plain = await protoFor(allRequired({ created: Book.properties.created }), "rules");
    expect(code(plain.text)).toContain("required = true");
  });
});

test.each([
  ["rules", { enum: ["unspecified", "low"] }, false],
  ["rules,tidy", { type: "integer", enum: [0, 1], "x-enum-varnames": ["Off", "On"] }, false],
  ["rules,keep_json", { enum: ["unspecified", "low"] }, true],
  ["rules", { enum: ["low", "high"] }, true],
])("with %s, required rules out no value of %j", async (list, level, isRule) => {
  const result = await protoFor(allRequired({ level }), list);
  expect(result.text.includes("required = true")).toBe(isRule);
  expect(messagesOf(result).includes("no required fields")).toBe(!isRule);
});
