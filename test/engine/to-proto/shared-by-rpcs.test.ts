import { expect, test } from "vitest";
import { code, protoFor } from "../../support/engine.ts";

const parameter = (name, where) => ({
  name,
  in: where,
  required: true,
  schema: { enum: [`${name}1`, `${name}2`] },
});
const operation = (operationId, parameters) => ({
  operationId,
  parameters,
  responses: { 204: { description: "ok" } },
});
const API = {
  openapi: "3.1.0",
  info: { title: "Pets", version: "1" },
  paths: {
    "/pets/{kind}": {
      parameters: [parameter("kind", "path")],
      get: operation("getPet", [parameter("view", "query")]),
      delete: operation("deletePet", []),
    },
  },
};

test.each(["services", "services,tidy"])("a type that several rpcs use is at the top: %s", async (list) => {
  const { text } = await protoFor(API, list);
  expect(text).toMatch(/^enum Kind {/m);
  expect(text).toMatch(/^ {2}enum View {/m);
  expect(code(text)).toContain("message DeletePetRequest { Kind kind = 1; }");
  expect((await protoFor(API, list, text)).text).toBe(text);
});
