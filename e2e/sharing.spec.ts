import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import {
  button,
  choose,
  copyOutput,
  expect,
  lines,
  openFiles,
  paste,
  shareLink,
  test,
  toggle,
  USER,
  visit,
} from "./page.ts";

const released = (name) => readFileSync(new URL(`released/${name}`, import.meta.url), "utf8").trim();
const linkOf = (text) => `#v1.${deflateSync(text).toString("base64url")}`;

test("a link with several files and non-ASCII text opens whole in a fresh browser", { tag: "@main" }, async ({
  page,
  stranger,
}) => {
  await visit(page);
  await openFiles(page, {
    "città.proto":
      'syntax = "proto3";\nimport "common.proto";\n// Größe 名前 🙂\nmessage City { Tag main_tag = 1; }',
    "common.proto": 'syntax = "proto3";\nmessage Tag { string tag_name = 1; }',
  });
  await toggle(page, "json_fieldnames").check();
  await page.getByRole("button", { name: /one of 2 outputs/ }).click();
  await button(page, "Tag.json").click();
  await paste(page, "Payload check", { tagName: "é" });
  expect(page.url()).not.toContain("#");
  const link = await shareLink(page);
  expect(page.url()).toBe(link);

  await visit(stranger, link);
  await expect(lines(stranger, "Source")).toContainText("message Tag");
  await expect(lines(stranger, "Output")).toContainText(/"title":\s"Tag".*"tagName"/);
  await expect(stranger.getByText("Protobuf: parses, 4 B")).toBeVisible();
  await button(stranger, "città.proto").click();
  await expect(lines(stranger, "Source")).toContainText("Größe 名前 🙂");
});

test("a released link opens whole", { tag: "@main" }, async ({ page }) => {
  await visit(page, `/${released("link-v1.txt")}`);
  await expect(lines(page, "Source")).toContainText("Café");
  await expect(button(page, "defs/owner.json")).toBeVisible();
  await expect(toggle(page, "keep_json")).toBeChecked();
  await expect(lines(page, "Output")).toContainText(/package\spets\.v2;.*Owner\sowner\s=\s7;/);
  await expect(page.getByText("Protobuf: parses, 6 B")).toBeVisible();
});

test("a link with several previous files opens whole", async ({ page }) => {
  await visit(page, `/${released("link-v1-previous-files.txt")}`);
  await expect(lines(page, "Output")).toContainText(/package\sshop\.v2;.*units\s=\s9;/);
  await expect(page.getByText("Protobuf: parses, 2 B")).toBeVisible();
});

test("a released draft opens whole", { tag: "@main" }, async ({ page }) => {
  await page.addInitScript(
    (draft) => localStorage.setItem("twinschema.draft.released", draft),
    released("draft-v1.json"),
  );
  await visit(page);
  await expect(lines(page, "Source")).toContainText("message Keeper");
  await expect(lines(page, "Output")).toContainText(/draft-07.*"title":\s"Keeper"/);
  await expect(lines(page, "Payload check")).toContainText("Zoë");
  await button(page, "Schema → Proto").click();
  await expect(lines(page, "Output")).toContainText("int64 size = 4;");
});

test("a draft with its texts in pieces opens whole", { tag: "@main" }, async ({ page }) => {
  await page.addInitScript(
    (items) => Object.assign(localStorage, items),
    JSON.parse(released("draft-v2.json")),
  );
  await visit(page);
  await expect(lines(page, "Source")).toContainText("message Ledger");
  expect(Object.keys(JSON.parse(await copyOutput(page)).properties)).toHaveLength(400);
  await expect(page.getByText("2 of 2 records")).toBeVisible();
});

test("bad links get a message and harm nothing", async ({ page }) => {
  await visit(page);
  await paste(page, "Source", USER);
  const good = released("link-v1.txt");
  const cases = [
    [good.slice(0, -30), /damaged or cut off/],
    [`#v2.${good.slice(4)}`, /newer version/],
    [`${good.slice(0, 60)}${good[60] === "A" ? "B" : "A"}${good.slice(61)}`, /damaged or cut off/],
    [linkOf(Buffer.alloc(500_000_000, " ")), /more than 8 MB/],
    [linkOf('{"direction":"to-schema","files":[{"path":1}]}'), /damaged or cut off/],
  ];
  for (const [hash, message] of cases) {
    await page.goto(`/${hash}`);
    await expect(page.getByRole("alert").filter({ hasText: message })).toBeVisible();
    await page.getByRole("alert").getByRole("button", { name: "Dismiss" }).click();
    await expect(lines(page, "Source")).toContainText("message User");
  }
});

test("a long link says so", async ({ page }) => {
  await visit(page);
  await paste(page, "Source", `${USER}// ${randomBytes(3000).toString("hex")}`);
  await shareLink(page);
  await expect(page.getByText(/too long for most chat tools/)).toBeVisible();
});

test("a reload straight after a keystroke keeps it, whatever link is in the address", async ({ page }) => {
  await visit(page);
  await paste(page, "Source", `${"// padding\n".repeat(6000)}${USER}`);
  await shareLink(page);
  await page.getByRole("textbox", { name: "Proto source" }).focus();
  await page.keyboard.press("ControlOrMeta+Home");
  await page.keyboard.type("// newer");
  await page.reload();
  await expect(lines(page, "Source")).toContainText("// newer");
});

test("two tabs keep their own work", async ({ page, context }) => {
  await visit(page);
  await paste(page, "Source", USER);
  const second = await context.newPage();
  await visit(second);
  await expect(lines(second, "Source")).toContainText("message User");
  await paste(second, "Source", USER.replace("User", "Other"));
  await page.reload();
  await second.reload();
  await expect(lines(page, "Source")).toContainText("message User");
  await expect(lines(second, "Source")).toContainText("message Other");
});

test("work that an example, Reset or a link replaces can be brought back", async ({ page }) => {
  await visit(page);
  await paste(page, "Source", USER);
  for (const item of ["Validation rules", "Reset"]) {
    await choose(page, "Examples", item);
    await expect(lines(page, "Source")).not.toContainText("message User");
    await button(page, "Bring it back").click();
    await expect(lines(page, "Source")).toContainText("message User");
  }
  await visit(
    page,
    `/?again${linkOf('{"direction":"to-schema","files":[{"path":"a.proto","text":"message Linked {}"}]}')}`,
  );
  await expect(lines(page, "Source")).toContainText("Linked");
  await page.reload();
  await choose(page, "Drafts", "Restore");
  await expect(lines(page, "Source")).toContainText("message User");
});

test("blocked storage gives a warning, and the page works on", async ({ page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("denied", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage"]) Object.defineProperty(window, name, { get });
  });
  await visit(page);
  await paste(page, "Source", USER);
  await expect(page.getByText(/storage is full or blocked/)).toBeVisible();
  await choose(page, "Examples", "Reset");
  await choose(page, "Drafts", "Restore");
  await expect(lines(page, "Output")).toContainText("user_id");
});

test("a draft is named after the work that was replaced, whichever direction was on show", async ({
  page,
}) => {
  await visit(page);
  await paste(page, "Source", USER);
  await paste(page, "Source", { title: "Pet", type: "object", properties: { name: { type: "string" } } });
  await expect(lines(page, "Output")).toContainText("message Pet");
  await choose(page, "Examples", "Validation rules");
  await button(page, "Drafts").click();
  const draft = page.getByRole("dialog").getByRole("listitem").first();
  await expect(draft).toContainText(/^User.*Proto → Schema.*Also has Pet/s);
  await button(draft, "Restore").click();
  await expect(lines(page, "Source")).toContainText("message User");
});

test("persistent storage is asked for once, and only when there is work to keep", async ({ page }) => {
  await page.addInitScript(() => {
    window.asked = 0;
    StorageManager.prototype.persist = async () => ++window.asked < 0;
  });
  await visit(page);
  await toggle(page, "bundle").check();
  expect(await page.evaluate(() => window.asked)).toBe(0);
  await paste(page, "Source", USER);
  await page.keyboard.type("// more");
  expect(await page.evaluate(() => window.asked)).toBe(1);
});
