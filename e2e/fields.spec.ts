import {
  button,
  choose,
  expect,
  expectAccessible,
  lines,
  openFiles,
  pane,
  paste,
  test,
  toggle,
  visit,
} from "./page.ts";

const TREE = `syntax = "proto3";
package files.v1;
import "buf/validate/validate.proto";
import "google/protobuf/timestamp.proto";
import "owner.proto";
${"//\n".repeat(60)}
// A folder of files.
message Folder {
  // What it is called,
  // as its owner sees it.
  //
  // It need not be unique.
  string display_name = 3 [(buf.validate.field).required = true, (buf.validate.field).string.max_len = 40];
  repeated Folder children = 4;
  Owner owner = 5;
  google.protobuf.Timestamp made_at = 6;
}
service Folders { rpc Watch(Owner) returns (stream Folder); }
`;
const OWNER = 'syntax = "proto3";\npackage files.v1;\nmessage Owner { string login = 1; }\n';

const rows = (page) => page.getByRole("treeitem");
const row = (page, name) => page.getByRole("treeitem", { name: new RegExp(`^${name} `) });
const selected = (page) => page.getByRole("treeitem", { selected: true });

async function openTree(page) {
  await openFiles(page, { "folder.proto": TREE, "owner.proto": OWNER });
  await button(page, "Fields").click();
  await expect(row(page, "Folder")).toBeVisible();
}

test.beforeEach(({ page }) => visit(page));

test("a row says what a field is, and leads to its source and its code", { tag: "@main" }, async ({
  page,
}) => {
  await openTree(page);
  await expect(row(page, "display_name")).toHaveAccessibleName(
    "display_name string 3 required at most 40 characters What it is called, as its owner sees it.",
  );
  await expect(row(page, "made_at")).not.toHaveAttribute("aria-expanded");
  await row(page, "display_name").click();
  await expect(pane(page, "Selected field")).toContainText("It need not be unique.");

  await row(page, "owner").click();
  await row(page, "login").click();
  await expect(lines(page, "Source")).toContainText("message Owner");
  await button(row(page, "login"), "Source").click();
  await expect(page.getByRole("textbox", { name: "Proto source" })).toBeFocused();
  await row(page, "login").hover();
  await button(row(page, "login"), "Code").click();
  await expect(page.getByRole("textbox", { name: "JSON Schema output" })).toBeFocused();
  await expect(lines(page, "Output")).toContainText('"login"');

  await button(page, "Fields").click();
  await expect(selected(page)).toContainText("login");
  await toggle(page, "json_fieldnames").check();
  await expect(row(page, "displayName")).toBeVisible();
});

test("the keys of the tree pattern work, and a recursive type opens on demand", async ({ page }) => {
  await openTree(page);
  await page.getByRole("searchbox", { name: "Search fields" }).press("Tab");
  const steps = [
    { key: "ArrowRight", name: "display_name", level: 2, count: 6 },
    { key: "ArrowDown", name: "children", level: 2, count: 6 },
    { key: "ArrowRight", name: "children", level: 2, count: 10 },
    { key: "c", name: "children", level: 3, count: 10 },
    { key: "Space", name: "children", level: 3, count: 14 },
    { key: "ArrowLeft", name: "children", level: 3, count: 10 },
    { key: "ArrowLeft", name: "children", level: 2, count: 10 },
    { key: "End", name: "Folders", level: 1, count: 10 },
    { key: "ArrowRight", name: "Folders", level: 1, count: 11 },
    { key: "ArrowDown", name: "Watch Owner → stream Folder", level: 2, count: 11 },
    { key: "Home", name: "Folder message", level: 1, count: 11 },
  ];
  for (const { key, name, level, count } of steps) {
    await page.keyboard.press(key);
    await expect(selected(page), key).toContainText(name);
    await expect(selected(page), key).toHaveAttribute("aria-level", `${level}`);
    await expect(rows(page), key).toHaveCount(count);
    await expect(page.getByRole("tree")).toHaveAttribute(
      "aria-activedescendant",
      await selected(page).getAttribute("id"),
    );
  }
  await page.keyboard.press("Enter");
  await expect(page.getByRole("textbox", { name: "Proto source" })).toBeFocused();
});

test("towards proto it shows what the schema demands, lists rpcs, and searches a thousand messages", async ({
  page,
}) => {
  const part = (index) => [
    `Part${index}`,
    {
      type: "object",
      required: [`size${index}`],
      properties: {
        [`size${index}`]: { type: "integer", minimum: 1, description: "<b>How large</b> it is." },
      },
    },
  ];
  const answer = {
    description: "",
    content: { "application/json": { schema: { $ref: "#/components/schemas/Part0" } } },
  };
  const api = {
    openapi: "3.1.0",
    info: { title: "Parts", version: "1" },
    paths: { "/part": { get: { operationId: "getPart", responses: { 200: answer } } } },
    components: { schemas: Object.fromEntries(Array.from({ length: 1100 }, (_, index) => part(index))) },
  };
  await openFiles(page, { "parts.json": JSON.stringify(api, null, 2) });
  await button(pane(page, "Output"), "Turn on services").click();
  await button(page, "Fields").click();
  await expect(row(page, "GetPart")).toContainText("GetPartRequest → ");
  expect(await rows(page).count()).toBeLessThan(60);

  await page.getByRole("searchbox", { name: "Search fields" }).fill("size1099");
  await expect(rows(page)).toHaveText([
    /^Part1099/,
    /^size1099 int32 1 required minimum 1 <b>How large<\/b> it is\./,
  ]);
  await row(page, "size1099").click();
  await expect(lines(page, "Source")).toContainText('"size1099": {');
  await page.keyboard.press("Shift+Enter");
  await expect(lines(page, "Output")).toContainText("int32 size1099 = 1;");
});

test("on a laptop a dozen commented fields are in sight, and axe finds nothing serious", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  const field = (index) => `  // ${"A long comment. ".repeat(30)}\n  string field${index} = ${index + 1};\n`;
  await paste(
    page,
    "Source",
    `syntax = "proto3";\nmessage Span {\n${Array.from({ length: 16 }, (_, index) => field(index)).join("")}}`,
  );
  await button(page, "Fields").click();
  await expect(row(page, "field11")).toBeInViewport({ ratio: 1 });
  await choose(page, "Examples", "Blank");
  await openTree(page);
  await row(page, "display_name").click();
  await toggle(page, "json_fieldnames").check();
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await expectAccessible(page);
  }
  await page.setViewportSize({ width: 390, height: 800 });
  await page.getByRole("tab", { name: "Output" }).click();
  await expect(row(page, "displayName").getByText("required")).toBeInViewport({ ratio: 1 });
  await expectAccessible(page);
});
