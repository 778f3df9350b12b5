import {
  button,
  copyOutput,
  expect,
  expectAccessible,
  lines,
  openFiles,
  PAYLOAD,
  paste,
  test,
  visit,
} from "./page.ts";

const ORDER = `syntax = "proto3";
package shop;
import "buf/validate/validate.proto";
import "google/protobuf/timestamp.proto";
import "money.proto";
message Order {
  Money total = 1;
  google.protobuf.Timestamp placed_at = 2;
  // How many were bought.
  int32 quantity = 3 [(buf.validate.field).int32.lt = 100];
  reserved 4;
}
${"//\n".repeat(80)}message Refund {}
`;
const MARKUP = "![x](https://example.com/x.png) <img src=x> https://example.com **bold**";
const MONEY = `syntax = "proto3";\npackage shop;\n// An amount. ${MARKUP}\nmessage Money { int64 cents = 1; }\n`;
const NOTE = 'syntax = "proto3";\npackage shop;\nmessage GiftNote {}\n';

const word = (page, name, text) => lines(page, name).getByText(text).first();
const hover = (page) => page.locator(".monaco-hover:visible");
const suggestions = (page) => page.locator(".suggest-widget:visible");

/** Monaco asks for a hover only when the pointer moves, so a text that arrives later needs another move. */
async function expectHover(page, target, text) {
  await expect(async () => {
    await page.mouse.move(0, 0);
    await target.hover();
    await expect(hover(page)).toContainText(text, { timeout: 2000 });
  }).toPass();
}

async function goToSymbol(page, name) {
  await page.keyboard.press("ControlOrMeta+Shift+o");
  await page.keyboard.type(name);
  await expect(page.locator(".quick-input-list .focused:visible")).toContainText(name);
  await page.keyboard.press("Enter");
}

test.describe("in a source .proto", () => {
  test.beforeEach(async ({ page }) => {
    await visit(page);
    await openFiles(page, { "order.proto": ORDER, "money.proto": MONEY, "note.proto": NOTE });
    await expect(lines(page, "Source")).toContainText("message Order");
  });

  test("a type has a hover with its comment as text, and a definition in another file", {
    tag: "@main",
  }, async ({ page }) => {
    await expectHover(page, word(page, "Source", /^Money$/), `An amount. ${MARKUP}`);
    await expect(hover(page)).toContainText("shop.Money");
    await expect(hover(page).locator("a, img, strong")).toHaveCount(0);
    await word(page, "Source", /^Money$/).click({ modifiers: ["ControlOrMeta"] });
    await expect(lines(page, "Source")).toContainText("int64 cents");
  });

  test("F12 opens a built-in import, and go to symbol finds a message", async ({ page }) => {
    await word(page, "Source", "google.protobuf.Timestamp").click();
    await page.keyboard.press("F12");
    await expect(page.getByRole("dialog")).toContainText("google/protobuf/timestamp.proto");
    await expect(lines(page, "Built-in file")).toContainText("message Timestamp {");
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    await expect(page.getByRole("textbox", { name: "Proto source" })).toBeFocused();
    await goToSymbol(page, "Refund");
    await expect(lines(page, "Source")).toContainText("message Refund");
  });

  test("completion brings a type's import, the next free number and a rule's name", async ({ page }) => {
    await word(page, "Source", "reserved").click();
    await page.keyboard.press("End");
    for (const [typed, offered] of [
      ["\nGiftN", "GiftNote"],
      [" note = ", "5"],
      [" [(buf.validate.field).requ", "required"],
    ]) {
      await page.keyboard.type(typed, { delay: 30 });
      await expect(suggestions(page).locator(".focused")).toContainText(offered);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.type(" = true];");
    await expect(lines(page, "Source")).toContainText('import "note.proto";');
    await expect(lines(page, "Source")).toContainText(
      "GiftNote note = 5 [(buf.validate.field).required = true];",
    );
    await expect.poll(async () => JSON.parse(await copyOutput(page)).required).toEqual(["note"]);
  });

  test("a payload's key has a hover, and a $ref in the output can be followed", async ({ page }) => {
    await paste(page, PAYLOAD, { quantity: 3 });
    await expectHover(
      page,
      word(page, PAYLOAD, "quantity"),
      /int32\squantity.*less than 100.*How many were bought/s,
    );
    await page.setViewportSize({ width: 1360, height: 500 });
    await word(page, "Output", "google.protobuf").click();
    await page.keyboard.press("F12");
    await expect(lines(page, "Output")).toContainText('"google.protobuf.Timestamp": {');
  });
});

test("a schema's references can be followed, and its .proto has hovers, definitions and symbols", async ({
  page,
}) => {
  const filler = Object.fromEntries(
    Array.from({ length: 60 }, (_, index) => [`key${index}`, { type: "string" }]),
  );
  const pet = {
    title: "Pet",
    type: "object",
    properties: { collar: { $ref: "#/$defs/Collar" }, keeper: { $ref: "zkeeper.json" }, ...filler },
  };
  const collar = {
    description: "Worn round the neck.",
    type: "object",
    properties: { colour: { type: "string" } },
  };
  await visit(page);
  await openFiles(page, {
    "pet.json": JSON.stringify({ ...pet, $defs: { Collar: collar } }, null, 2),
    "zkeeper.json": '{"type": "object", "properties": {"nickname": {"type": "string"}}}',
  });
  await expectHover(page, word(page, "Output", /^Collar$/), "Worn round the neck.");
  await word(page, "Output", /^Collar$/).click({ modifiers: ["ControlOrMeta"] });
  await expect(lines(page, "Output")).toContainText("message Collar {");
  await goToSymbol(page, "Pet");
  await expect(lines(page, "Output")).toContainText("message Pet {");

  await page.getByRole("textbox", { name: "JSON Schema source" }).press("ControlOrMeta+Home");
  await word(page, "Source", "#/$defs/Collar").click({ modifiers: ["ControlOrMeta"] });
  await expect(lines(page, "Source")).toContainText("Worn round");
  await page.keyboard.press("ControlOrMeta+Home");
  await word(page, "Source", "zkeeper.json").click();
  await page.keyboard.press("F12");
  await expect(lines(page, "Source")).toContainText("nickname");
});

test("JSON is formatted by a button or the keys, and one undo takes it back", async ({ page }) => {
  const rows = (name) => lines(page, name).locator(".view-line");
  await visit(page);
  await paste(page, "Source", '{"type":"object","properties":{}}');
  await button(page, "Format the source's JSON").click();
  await expect(rows("Source")).toHaveCount(5);
  await paste(page, PAYLOAD, '{"id":9007199254740993}');
  await page.keyboard.press("Shift+Alt+f");
  await expect(lines(page, PAYLOAD)).toContainText('"id": 9007199254740993');
  await page.keyboard.press("ControlOrMeta+z");
  await expect(rows(PAYLOAD)).toHaveCount(1);
  await paste(page, PAYLOAD, '{"id":1}\n{"id":2}');
  await button(page, "Format the payload's JSON").click();
  await expect(page.getByText("stops being one JSON value at line 2")).toBeVisible();
});
