import { button, clipboard, expect, lines, PAYLOAD, paste, test, USER, underlined, visit } from "./page.ts";

test.beforeEach(async ({ page }) => {
  await visit(page);
  await paste(page, "Source", USER);
});

test("a wrong value gets a squiggle, which clears", { tag: "@main" }, async ({ page }) => {
  await paste(page, PAYLOAD, '{ "user_id": "a", "age": true }');
  await expect.poll(() => underlined(page, PAYLOAD)).toEqual(["true"]);
  await expect(page.getByRole("status").filter({ hasText: "JSON Schema: invalid" })).toBeVisible();
  await paste(page, PAYLOAD, "user_id: a\nage: 3\n");
  await expect(page.getByText("Protobuf: parses, 5 B")).toBeVisible();
  await expect.poll(() => underlined(page, PAYLOAD)).toEqual([]);
});

test("differing verdicts are explained and settled, in both directions", { tag: "@main" }, async ({
  page,
}) => {
  await paste(page, PAYLOAD, '{ "age": "3" }');
  await expect(page.getByText("The verdicts differ.")).toBeVisible();
  await button(page, "Turn on lenient_scalars").click();
  await expect(page.getByText("JSON Schema: valid")).toBeVisible();

  await button(page, "Schema → Proto").click();
  await paste(page, PAYLOAD, { name: "Soup", ingredients: [], difficulty: "easy" });
  await expect(page.getByText("Protobuf: rejects it")).toBeVisible();
  await button(page, "Turn on keep_json").click();
  await expect(page.getByText("Protobuf: parses")).toBeVisible();
});

test("the Bytes panel shows, copies and decodes bytes", { tag: "@main" }, async ({ page }) => {
  await paste(page, "Source", USER.replace("int32", "int64"));
  await paste(page, PAYLOAD, '{ "user_id": "hi", "age": "9007199254740993" }');
  await page.getByRole("tab", { name: "Bytes" }).click();
  await expect(page.getByRole("row").nth(2)).toHaveText(/2 age\s*VARINT\s*9007199254740993\s*10 81 80/);
  await button(page, "Copy hex").click();
  await expect.poll(() => clipboard(page)).toBe("0a026869108180808080808010");
  await page.getByRole("textbox", { name: "Bytes to decode" }).fill("CgJ5bw==");
  await button(page, "Use as payload").click();
  await expect(page.getByRole("row").nth(1)).toContainText('"yo"');
});

test("a sample is valid, and the editor completes keys", { tag: "@main" }, async ({ page }) => {
  await button(page, "Generate sample").click();
  await expect(lines(page, PAYLOAD)).toContainText('"age": 36');
  await expect(page.getByText("JSON Schema: valid")).toBeVisible();
  await paste(page, PAYLOAD, "{}");
  await page.keyboard.press("ArrowLeft");
  await expect(async () => {
    await page.keyboard.press("Escape");
    await page.keyboard.press("Control+Space");
    await expect(page.locator(".suggest-widget")).toContainText("user_id", { timeout: 2000 });
  }).toPass();
});

test("a pattern that backtracks for ever ends in a message, and the page stays usable", async ({ page }) => {
  const schema = (title) => ({
    title,
    type: "object",
    properties: { a: { type: "string", pattern: "^(?!b)(a+)+$" } },
  });
  await paste(page, "Source", schema("First"));
  await paste(page, PAYLOAD, { a: `${"a".repeat(60)}!` });
  await paste(page, "Source", schema("Second"));
  await expect(lines(page, "Output")).toContainText("message Second");
  await expect(page.getByText(/more than 5 seconds.*was still running/)).toBeVisible();
  await paste(page, PAYLOAD, { a: "aaa" });
  await expect(page.getByText("JSON Schema: valid")).toBeVisible();
});

const STAY = `syntax = "proto3";
import "buf/validate/validate.proto";
import "google/protobuf/any.proto";
message Stay {
  int32 nights = 1 [(buf.validate.field).cel = {
    message: "whole weeks only"
    expression: "this % 7 == 0"
  }];
  google.protobuf.Any extra = 2;
}
`;

test("a CEL violation is squiggled, and its library is loaded only then", async ({ page, context }) => {
  await expect(lines(page, "Output")).toContainText("user_id");
  const loaded = [];
  context.on("request", (request) => !request.serviceWorker() && loaded.push(request.url()));
  await paste(page, PAYLOAD, '{ "age": 3 }');
  await expect(page.getByText("JSON Schema: valid")).toBeVisible();
  expect(loaded.filter((url) => url.includes("protovalidate"))).toEqual([]);
  await paste(page, "Source", STAY);
  await paste(page, PAYLOAD, '{ "nights": 10 }');
  await expect.poll(() => underlined(page, PAYLOAD)).toEqual(["10"]);
  await expect(page.getByText("Rules: 1 broken")).toBeVisible();
  await expect(page.getByRole("list", { name: "Payload findings" })).toContainText(
    /nights\s*whole weeks only/,
  );
  expect(loaded.filter((url) => url.includes("protovalidate"))).not.toEqual([]);

  await paste(page, "Source", STAY.replace("this % 7 == 0", "this %"));
  await expect.poll(() => underlined(page, "Source")).toEqual(['"this %"']);
});

test("an incomplete verdict names the part, and is not green", async ({ page }) => {
  await paste(page, "Source", STAY);
  await paste(page, PAYLOAD, '{ "extra": { "@type": "x/spa.Visit" } }');
  await expect(page.getByText("JSON Schema: incomplete")).toBeVisible();
  await expect(page.getByRole("list", { name: "Payload findings" })).toContainText(/extra.*spa\.Visit/);
  await expect(page.locator(".verdict.good")).toHaveCount(0);
  await paste(page, PAYLOAD, '{ "nights": 7 }');
  await expect(page.locator(".verdict.good")).toHaveCount(3);
});

test("a list can be checked as records", async ({ page }) => {
  await paste(page, PAYLOAD, '[{ "age": 1 }, { "age": true }]');
  await button(page, "Check each item as a record").click();
  await expect(page.getByText("1 of 2 records")).toBeVisible();
  await expect(page.getByRole("list", { name: "Payload findings" })).toContainText(/Record 2\s*age/);
});

test("the answer follows protobuf where the schema does not look", async ({ page }) => {
  await paste(page, PAYLOAD, { userId: 5 });
  await expect(page.locator(".answer")).toHaveText("Invalid");
  await expect(page.getByText("JSON Schema: partly checked")).toBeVisible();
  await expect(page.locator(".verdict.good")).toHaveCount(0);
  await paste(page, PAYLOAD, { user_id: "a", stray: 1 });
  await expect(page.locator(".answer")).toHaveText("Valid");
  await expect(page.getByText("Protobuf: unknown keys")).toBeVisible();
});
