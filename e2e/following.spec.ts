import {
  button,
  copyOutput,
  expect,
  lines,
  openFiles,
  PAYLOAD,
  pane,
  paste,
  shown,
  subject,
  test,
  toggle,
  USER,
  underlined,
  visit,
} from "./page.ts";

const PEOPLE = `syntax = "proto3";
message Address { string street = 1; string city = 2; }
message User { string email = 1; Address home = 2; Role role = 3; }
enum Role { ROLE_UNSPECIFIED = 0; }
`;
const click = (page, word) => lines(page, "Source").getByText(word).first().click();

async function pickOutput(page, name) {
  await page.getByRole("button", { name: /one of \d+ outputs/ }).click();
  await button(page, name).click();
}

test.beforeEach(({ page }) => visit(page));

test("a pasted file opens on its main message, and the cursor leads from there", { tag: "@main" }, async ({
  page,
}) => {
  await paste(page, "Source", PEOPLE);
  await shown(page, "User");
  await paste(page, PAYLOAD, { email: "a@example.com" });
  await click(page, "ROLE_UNSPECIFIED");
  await shown(page, "Role");
  await expect(subject(page)).toHaveText("User");
  await click(page, "street");
  await shown(page, "Address");
  await expect(subject(page)).toHaveText("Address");

  await button(page, "Check against User").click();
  await expect(page.getByText("No findings against User")).toBeVisible();
  await click(page, "ROLE_UNSPECIFIED");
  await click(page, "city");
  await page.keyboard.press("End");
  await page.keyboard.type(" message Typed { bool b = 1;}");
  await shown(page, "Typed");
  await expect(subject(page)).toHaveText("User");
});

test("a picked output reveals its source and outlasts typing, and another file takes the output along", async ({
  page,
}) => {
  await openFiles(page, {
    "people.proto": PEOPLE,
    "pets.proto": `syntax = "proto3";\n${"//\n".repeat(80)}message Pet { string name = 1; }`,
  });
  await shown(page, "User");
  await pickOutput(page, "Pet.json");
  await expect(lines(page, "Source")).toContainText("message Pet");
  await button(page, "people.proto").click();
  await shown(page, "User");

  await click(page, "street");
  await shown(page, "Address");
  await pickOutput(page, "User.json");
  await page.getByRole("textbox", { name: "Proto source" }).focus();
  await page.keyboard.type("xx");
  await expect.poll(() => copyOutput(page)).toMatch(/"title": "User"[\s\S]*xx/);
});

test("a paste on arrival goes to the source, without the example's name or payload", async ({ page }) => {
  await page.evaluate((text) => navigator.clipboard.writeText(text), USER);
  await page.keyboard.press("ControlOrMeta+v");
  await shown(page, "User");
  await expect(button(page, "untitled.proto")).toBeVisible();
  await expect(lines(page, PAYLOAD)).not.toContainText("order_id");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("textbox", { name: "Proto source" })).toBeFocused();

  await button(page, "Schema → Proto").click();
  await paste(page, "Source", { city: "Delft" });
  await expect(lines(page, "Output")).toContainText(/message\sSchema\s\{.*city/);
  await expect(lines(page, PAYLOAD)).not.toContainText("Pancakes");
});

test("there are no dead ends", async ({ page }) => {
  await paste(page, "Source", USER.replace("int32", "Years"));
  await expect.poll(() => underlined(page, "Source")).toEqual(["Years"]);
  expect(JSON.parse(await copyOutput(page)).properties).toEqual({ user_id: { type: "string" }, age: {} });

  await paste(page, "Source", "// Its name.\nstring name = 1;\nrepeated int32 sizes = 2;\n");
  await expect(pane(page, "Output")).toContainText(/There is no schema yet.*only inside a message/);
  await button(page, "Wrap them in a message").click();
  await expect(lines(page, "Output")).toContainText(/Its\sname.*sizes/);

  await paste(page, "Source", 'syntax = "proto3";\nservice S {}\n');
  await expect(pane(page, "Output")).toContainText("no message or enum");

  await paste(
    page,
    "Source",
    'syntax = "proto3";\nimport "money.proto";\nmessage M { Money a = 1; Money b = 2; Rate c = 3; }',
  );
  await page.getByRole("tab", { name: "Problems 1" }).click();
  await page.getByText("3 uses").click();
  await expect(page.getByRole("button", { name: /^Rate.*3:39/ })).toBeVisible();
});

test("the first fix for camelCase keys is JSON names, and decoded bytes follow the schema", async ({
  page,
}) => {
  await paste(page, "Source", USER);
  const decoded = async () => {
    await page.getByRole("tab", { name: "Bytes" }).click();
    await page.getByRole("textbox", { name: "Bytes to decode" }).fill("0a 01 61");
    return page.locator(".decoder pre");
  };
  await expect(await decoded()).toContainText('"user_id"');
  await page.getByRole("tab", { name: "Payload" }).click();
  for (const userId of [5, "a"]) {
    await paste(page, PAYLOAD, { userId });
    await expect(page.getByText(`Protobuf: ${userId === 5 ? "rejects" : "parses"}`)).toBeVisible();
    await expect(pane(page, PAYLOAD).locator(".fix").first()).toHaveText("Turn on json_fieldnames");
  }
  await button(page, "Turn on json_fieldnames").click();
  await expect(page.getByText("No findings against User")).toBeVisible();
  await expect(await decoded()).toContainText('"userId"');
});

test("a sample for a schema is never red", async ({ page }) => {
  await button(page, "Schema → Proto").click();
  await button(page, "Generate sample").click();
  await expect(page.getByText(/leaves out "difficulty"/)).toBeVisible();
  await expect(page.locator(".verdict.good")).toHaveCount(2);
  await button(page, "Turn on keep_json").click();
  await expect(lines(page, PAYLOAD)).toContainText("difficulty");

  await toggle(page, "keep_json").uncheck();
  await paste(page, "Source", {
    type: "object",
    required: ["size"],
    properties: { size: { enum: ["s", "m"] } },
  });
  await button(page, "Generate sample").click();
  await expect(pane(page, PAYLOAD).locator(".fix").first()).toHaveText("Turn on keep_json");
  await expect(page.locator(".verdict.bad")).toHaveCount(0);
});

test("Use as input carries the payload, and two spellings come back as one field", async ({ page }) => {
  await paste(page, "Source", USER);
  await paste(page, PAYLOAD, { userId: "carried" });
  await toggle(page, "proto_and_json_fieldnames").check();
  await button(page, "Use as input").click();
  await expect(lines(page, "Output")).toContainText("message User");
  expect(await copyOutput(page)).toContain(
    "\n\nmessage User {\n  optional string user_id = 1;\n  optional int32 age = 2;\n}",
  );
  await expect(lines(page, PAYLOAD)).toContainText("carried");
  await expect(page.locator(".verdict.good")).toHaveCount(2);
});

test("fixes are code actions, and type names complete", async ({ page }) => {
  await paste(page, "Source", PEOPLE.replace("string city", "strng city"));
  await expect.poll(() => underlined(page, "Source")).toEqual(["strng"]);
  await click(page, "strng");
  await page.keyboard.press("ControlOrMeta+.");
  await expect(page.locator(".action-widget").first()).toContainText("Change to string");
  await page.keyboard.press("Enter");
  await expect(lines(page, "Source")).not.toContainText("strng");

  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type("message New { repeated Addr");
  await expect(page.locator(".suggest-widget")).toContainText("Address");
  await page.keyboard.press("Enter");
  await page.keyboard.type(" all = 1;}");
  await shown(page, "New");
  await expect.poll(() => copyOutput(page)).toContain('"items": { "$ref": "#/$defs/Address" }');
});
