import { strToU8, zipSync } from "fflate";
import { encode, protoWith } from "../test/inputs/legacy-bytes.ts";
import { buf, bufImage } from "../test/judges/buf.ts";
import { withFolder } from "../test/support/files.ts";
import {
  button,
  choose,
  clipboard,
  drop,
  expect,
  lines,
  openFiles,
  paste,
  test,
  USER,
  visit,
} from "./page.ts";

const TREE = {
  "repo/proto/shop/a.proto": 'syntax = "proto3";\nimport "shop/b.proto";\nmessage A { B b = 1; }',
  "repo/proto/shop/b.proto": 'syntax = "proto3";\nmessage B { bool from_b = 1; }',
  "repo/README.md": "Not a proto.",
};

test.beforeEach(({ page }) => visit(page));

test("a dropped folder opens, with its import root worked out", { tag: "@main" }, async ({ page }) => {
  await withFolder(TREE, async (folder) => {
    await drop(page, [`${folder}/repo`]);
    await expect(lines(page, "Output")).toContainText("from_b");
  });
  await expect(page.getByRole("list", { name: "Files" }).getByRole("listitem")).toHaveCount(2);
  await choose(page, "Copy as command", "protoc command");
  await expect
    .poll(() => clipboard(page))
    .toContain(
      "protoc -I repo/proto --jsonschema_out=. --jsonschema_opt=target=2020-12 repo/proto/shop/a.proto",
    );
});

test("a zip, a descriptor set and a UTF-16 file open; a binary file is refused", { tag: "@main" }, async ({
  page,
}) => {
  await openFiles(page, {
    "all.zip": zipSync(Object.fromEntries(Object.entries(TREE).map(([path, text]) => [path, strToU8(text)]))),
  });
  await expect(lines(page, "Output")).toContainText("from_b");
  await choose(page, "Examples", "Blank");
  await openFiles(page, { "set.binpb": await bufImage({ "a.proto": USER }) });
  await expect(lines(page, "Output")).toContainText("user_id");
  await openFiles(page, {
    "MY PET.JSON": Buffer.from(
      '\ufeff{"type": "object",\r\n"properties": {"né": {"type": "string"},}}',
      "utf16le",
    ),
  });
  await expect(lines(page, "Output")).toContainText('json_name = "né"');
  await openFiles(page, { "photo.proto": Buffer.from([0x89, 0x50, 0, 0, 1, 2, 0, 0, 3]) });
  await expect(page.getByText("photo.proto: This is a binary file")).toBeVisible();
});

test("a JSON buf image opens as a descriptor set", async ({ page }) => {
  const image = await withFolder(
    { "a.proto": USER },
    (cwd) => buf(["build", "-o", "-#format=json"], { cwd }).stdout,
  );
  await openFiles(page, { "image.json": image });
  await expect(page.getByText("This is a descriptor set")).toBeVisible();
  await expect(lines(page, "Output")).toContainText("user_id");
});

test("a code page is detected, and another can be chosen without losing what was typed", async ({ page }) => {
  const bytes = encode(protoWith("用户名称"), "gbk");
  await openFiles(page, { "a.proto": bytes });
  await expect(page.getByText("a.proto: This file is not UTF-8, so it is read as GBK.")).toBeVisible();
  await expect(lines(page, "Output")).toContainText("用户名称");
  await lines(page, "Source").click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText("// typed é");

  const choice = page.getByRole("combobox", { name: "Read as…" });
  await choice.selectOption("Windows-1252");
  await expect(lines(page, "Output")).toContainText(bytes.toString("latin1").split("\n")[1].slice(3));
  await expect(page.getByText("a.proto is now read as Windows-1252.")).toBeVisible();
  await choice.selectOption("GBK");
  await expect(lines(page, "Source")).toContainText("用户名称");
  await expect(lines(page, "Source")).toContainText("typed é");
});

test("a missing import's fix adds the file, and each file keeps its own undo history", async ({ page }) => {
  await paste(page, "Source", TREE["repo/proto/shop/a.proto"]);
  await page.getByRole("tab", { name: "Problems" }).click();
  await button(page, "Add shop/b.proto").click();
  await paste(page, "Source", TREE["repo/proto/shop/b.proto"]);
  await expect(lines(page, "Output")).toContainText("from_b");

  await button(page, "untitled.proto").click();
  await button(page, "Rename untitled.proto").click();
  await page.keyboard.type("main.proto\n");
  await lines(page, "Source").click();
  await page.keyboard.press("ControlOrMeta+z");
  await expect(lines(page, "Source")).toContainText("voucher_code");
  await button(page, "Close main.proto").click();
  await expect(lines(page, "Source")).toContainText("from_b");
});
