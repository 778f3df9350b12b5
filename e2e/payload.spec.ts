import { withFolder } from "../test/support/files.ts";
import {
  button,
  clipboard,
  drop,
  expect,
  lines,
  PAYLOAD,
  pane,
  paste,
  pickSubject,
  shareLink,
  shown,
  subject,
  test,
  toggle,
  USER,
  underlined,
  visit,
} from "./page.ts";

test.beforeEach(async ({ page }) => {
  await visit(page);
  await paste(page, "Source", USER);
});

test("a wrong value gets a squiggle, which clears", { tag: "@main" }, async ({ page }) => {
  await paste(page, PAYLOAD, '{ "user_id": "a", "age": true }');
  await expect.poll(() => underlined(page, PAYLOAD)).toEqual(["true"]);
  await expect(page.getByRole("status").filter({ hasText: "Invalid: 1 problem" })).toBeVisible();
  await expect(page.getByRole("list", { name: "Verdicts" })).toContainText("JSON Schema: invalid");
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
  await expect(page.locator(".answer")).toHaveText("Invalid: 1 problem");
  await expect(page.getByText("JSON Schema: partly checked")).toBeVisible();
  await expect(page.locator(".verdict.good")).toHaveCount(0);
  await paste(page, PAYLOAD, { user_id: "a", stray: 1 });
  await expect(page.locator(".answer")).toHaveText("Valid, with 1 warning");
  await expect(page.getByText("Protobuf: unknown keys")).toBeVisible();
});

test("the panel takes the full height, and gives it back for a jump to the source", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await paste(page, "Source", `${USER}import "gone.proto";`);
  await paste(page, PAYLOAD, Array.from({ length: 18 }, () => '{"age": true}').join("\n"));
  const last = page.getByRole("list", { name: "Payload findings" }).getByRole("listitem").nth(17);
  await expect(last).toBeAttached();
  await expect(last).not.toBeInViewport();
  await button(page, "Expand").click();
  await expect(last).toBeInViewport({ ratio: 1 });
  await page.getByRole("tab", { name: "Problems" }).click();
  await page.getByRole("button", { name: /gone.proto" was not found/ }).click();
  await expect(page.getByRole("textbox", { name: "Proto source" })).toBeFocused();
  await expect(button(page, "Expand")).toBeVisible();
});

test("a paste shows the top of the text, or its first finding", async ({ page }) => {
  const records = (bad) =>
    Array.from({ length: 200 }, (_, age) =>
      JSON.stringify({ user_id: `u${age}.`, age: age === bad ? "old" : age }),
    ).join("\n");
  await paste(page, PAYLOAD, records());
  await expect(page.locator(".answer")).toHaveText("Valid");
  await expect(lines(page, PAYLOAD)).toContainText("u0.");
  await paste(page, PAYLOAD, records(120));
  await expect.poll(() => underlined(page, PAYLOAD)).toEqual(['"old"']);
  await paste(page, "Source", {
    title: "First",
    enum: Array.from({ length: 200 }, (_, index) => index),
    type: "integer",
  });
  await paste(page, "Source", {
    title: "Second",
    enum: Array.from({ length: 200 }, (_, index) => index),
    type: "integer",
  });
  await expect(lines(page, "Source")).toContainText("Second");
});

test("a payload left from other work is set aside, unless it is asked for or shared", async ({
  page,
  stranger,
}) => {
  await toggle(page, "disallow_additional_properties").check();
  await paste(page, PAYLOAD, { user_id: "a", age: 3 });
  await paste(page, "Source", 'syntax = "proto3";\nmessage Pet { string name = 1; }');
  const expectAside = async () => {
    await expect(pane(page, PAYLOAD)).toContainText("not in Pet, so it looks left over");
    await expect(page.locator(".answer")).toHaveText("Not checked");
    await expect(page.locator(".squiggly-error, .count.error")).toHaveCount(0);
  };
  await expectAside();
  await page.reload();
  await expectAside();
  await button(page, "Check it anyway").click();
  await expect(page.locator(".answer")).toHaveText("Invalid: 2 problems");
  await visit(stranger, await shareLink(page));
  await expect(stranger.locator(".answer")).toHaveText("Invalid: 2 problems");

  // A payload that came before its schema is no leftover.
  await paste(page, "Source", USER.replace("int32", "bool"));
  await expect(page.locator(".answer")).toHaveText("Invalid: 1 problem");
});

test("a dropped file that fits an open message is a payload, and a schema or other data is a source", async ({
  page,
}) => {
  await paste(page, "Source", `${USER}message Note { string title = 1; string type = 2; }`);
  const files = {
    "note.yaml": "title: Dropped\ntype: memo\n",
    "schema.json": '{"title": "Word", "type": "string"}',
    "weather.json": '{"city": "Delft"}',
  };
  await withFolder(files, async (folder) => {
    await pickSubject(page, "User");
    await drop(page, [`${folder}/note.yaml`]);
    await expect(lines(page, PAYLOAD)).toContainText("Dropped");
    await expect(subject(page)).toHaveText("Note");
    await expect(page.locator(".answer")).toHaveText("Valid");
    await button(page, "Open it as a source").click();
    await expect(lines(page, "Source")).toContainText("Dropped");
    for (const [name, text] of [
      ["schema.json", "Word"],
      ["weather.json", "Delft"],
    ]) {
      await button(page, "Proto → Schema").click();
      await drop(page, [`${folder}/${name}`]);
      await expect(lines(page, "Source")).toContainText(text);
    }
  });
});

test("the message picker can be searched, and goes back to following the cursor", async ({ page }) => {
  const messages = Array.from({ length: 1200 }, (_, index) => `message Part${index} {}`).join("\n");
  await paste(page, "Source", `${USER}${messages}`);
  await shown(page, "User");
  await pickSubject(page, "part110");
  await expect(subject(page)).toHaveText("Part110");
  await subject(page).click();
  await button(page, "Follow the cursor").click();
  await expect(subject(page)).toHaveText("User");
});

test("a sample reaches the content of nested lists", async ({ page }) => {
  const levels = [0, 1, 2].map((level) => `message L${level} { repeated L${level + 1} inner = 1; }`);
  await paste(
    page,
    "Source",
    `syntax = "proto3";\n${levels.join("\n")}\nmessage L3 { string trace_state = 1; }`,
  );
  await button(page, "Generate sample").click();
  await expect(lines(page, PAYLOAD)).toContainText("trace_state");
});
