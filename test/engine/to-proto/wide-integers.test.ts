import { expect, test } from "vitest";
import { protoFor } from "../../support/engine.ts";

const INTEGER = { type: "integer" };
const said = (description) => ({ ...INTEGER, description });
const LIST = { type: "array", items: INTEGER };

async function typeOf(key, schema) {
  const $defs = { Timestamp: INTEGER, Count: INTEGER, Moment: said("Milliseconds since the epoch.") };
  const { text } = await protoFor({ type: "object", properties: { [key]: schema }, $defs });
  return /int\d\d/.exec(text)[0];
}

test.each([
  ["startTimeMillis", INTEGER],
  ["createdMs", INTEGER],
  ["sentTimeMs", INTEGER],
  ["receivedMs", INTEGER],
  ["arrivalTimeInMillis", INTEGER],
  ["responseStartTimeMs", INTEGER],
  ["lastModified", INTEGER],
  ["timestamps", LIST],
  ["startTimesMs", LIST],
  ["a", { $ref: "#/$defs/Timestamp" }],
  ["a", { type: "array", items: { $ref: "#/$defs/Timestamp" } }],
  ["a", { $ref: "#/$defs/Moment", description: "When it was sold." }],
  ["a", said("Timestamp in milliseconds")],
  ["a", said("In milliseconds since 1 January 1970.")],
  ["a", { ...LIST, description: "Unix timestamps in ms" }],
  ["a", { type: "object", additionalProperties: INTEGER, description: "Unix timestamps in ms" }],
])("a point in time has 64 bits: %s %j", async (key, schema) => {
  expect(await typeOf(key, schema)).toBe("int64");
});

test.each([
  ["timeoutMs", INTEGER],
  ["responseTimeMs", INTEGER],
  ["audioStartMs", INTEGER],
  ["elapsedTimeMs", INTEGER],
  ["elapsedMs", INTEGER],
  ["processingTimeMs", INTEGER],
  ["speedMs", INTEGER],
  ["maxTimestamps", INTEGER],
  ["delaysMs", LIST],
  ["a", { $ref: "#/$defs/Count" }],
  ["a", said("How long to wait, in milliseconds.")],
  ["a", said("Timestamp precision.")],
  ["createdMs", { ...INTEGER, format: "int32" }],
])("a duration or a count has 32: %s %j", async (key, schema) => {
  expect(await typeOf(key, schema)).toBe("int32");
});
