import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { strToU8, unzipSync, zipSync } from "fflate";
import { BUF, buf } from "../test/judges/buf.ts";
import { descriptorSet, PROTOC } from "../test/judges/protoc.ts";
import { PLUGIN, TWINSCHEMA } from "../test/support/commands.ts";
import { withFolder } from "../test/support/files.ts";
import {
  button,
  choose,
  clipboard,
  copyOutput,
  expect,
  lines,
  openFiles,
  shareLink,
  shown,
  subject,
  test,
  toggle,
  visit,
} from "./page.ts";

const CART = `syntax = "proto3";
package shop.v1;
import "money/v1/money.proto";
import "google/protobuf/timestamp.proto";
// What is about to be bought.
message Cart { money.v1.Money grand_total = 1; google.protobuf.Timestamp at = 2; }
`;
const MONEY = 'syntax = "proto3";\npackage money.v1;\nmessage Money { int64 minor_units = 1; }\n';
const ROOTED = { "shop/v1/cart.proto": CART, "money/v1/money.proto": MONEY };

const PROGRAMS = {
  twinschema: `node "${TWINSCHEMA}"`,
  "protoc-gen-jsonschema": `node "${PLUGIN}"`,
  // It is looked up now, since a plain `protoc` would later find its own script and run for ever.
  protoc: `"${spawnSync("which", [PROTOC], { encoding: "utf8" }).stdout.trim()}"`,
  buf: `"${BUF}"`,
};

/** Runs a command line among `files`, with the real programs on the path, and returns what it wrote to `output`. */
function run(command, files, output) {
  const scripts = Object.entries(PROGRAMS).map(([name, line]) => [name, `#!/bin/sh\nexec ${line} "$@"\n`]);
  return withFolder(Object.fromEntries(scripts), (bin) =>
    withFolder(files, (cwd) => {
      for (const name of Object.keys(PROGRAMS)) chmodSync(join(bin, name), 0o755);
      const env = { ...process.env, PATH: bin + delimiter + process.env.PATH };
      const { status, stderr } = spawnSync("sh", ["-c", command], { cwd, env, encoding: "utf8" });
      expect(status, `${command}\n${stderr}`).toBe(0);
      return readFileSync(join(cwd, output), "utf8");
    }),
  );
}

async function copyAs(page, item) {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await choose(page, "Copy as command", item);
  await expect.poll(() => clipboard(page)).not.toBe("");
  return clipboard(page);
}

const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(text)])));

const LAYOUTS = {
  "one import root": async () => ({
    "my api/shop/v1/cart.proto": CART,
    "my api/money/v1/money.proto": MONEY,
  }),
  "several import roots": async () => ({
    "api/shop/v1/cart.proto": CART,
    "vendor/money/v1/money.proto": MONEY,
  }),
  "files without their folders": async () => ({ "cart.proto": CART, "money.proto": MONEY }),
  "a descriptor set": async () => ({ "set.binpb": await descriptorSet(ROOTED) }),
  "a JSON image": () =>
    withFolder(ROOTED, (cwd) => ({ "image.json": buf(["build", "-o", "-#format=json"], { cwd }).stdout })),
};

for (const [name, make] of Object.entries(LAYOUTS)) {
  test(`each copied command gives the page's output, with ${name}`, async ({ page }) => {
    const files = await make();
    await visit(page);
    await openFiles(page, Object.keys(files)[0].includes("/") ? { "all.zip": zipOf(files) } : files);
    await toggle(page, "json_fieldnames").check();
    await shown(page, "Cart");
    const output = await copyOutput(page);
    expect(output).toContain("minorUnits");
    expect(await run(await copyAs(page, "twinschema command"), files, "schemas/Cart.json")).toBe(output);
    expect(await run(await copyAs(page, "protoc command"), files, "Cart.json")).toBe(output);
    const config = await copyAs(page, "buf.gen.yaml");
    const command = /^# (.*buf generate.*)/m.exec(config)?.[1] ?? "buf generate";
    expect(await run(command, { ...files, "buf.gen.yaml": config }, "schemas/Cart.json")).toBe(output);
  });
}

test("the copied command gives the page's output, with several schema files and a previous .proto", async ({
  page,
}) => {
  const files = {
    "a/schema.json":
      '{"title": "Load", "type": "object", "properties": {"kg": {"type": "number"}, "crate": {"$ref": "../b/schema.json"}}}',
    "b/schema.json": '{"title": "Crate", "type": "object", "properties": {"label": {"type": "string"}}}',
  };
  await visit(page);
  await openFiles(page, { "all.zip": zipOf(files) });
  await page.getByRole("button", { name: "Keep existing field numbers…" }).click();
  await page
    .getByRole("textbox", { name: "Previous .proto" })
    .fill("syntax = 'proto3';\n// 100% $HOME\nmessage Load { optional double kg = 7; }");
  await button(page, "Done").click();
  await expect(lines(page, "Output")).toContainText(/kg\s=\s7;.*label/);
  expect(await run(await copyAs(page, "twinschema command"), files, "protos/schema.proto")).toBe(
    await copyOutput(page),
  );
});

test("split outputs are chosen, followed, pinned, shared and given again by the copied command", async ({
  page,
  stranger,
}) => {
  const object = (title, properties) => JSON.stringify({ title, type: "object", properties });
  const amount = { $ref: "../money.json" };
  const files = {
    "events/charged.json": object("Charged", { amount }),
    "events/refunded.json": object("Refunded", { amount, why: { type: "string" } }),
    "money.json": object("Money", { units: { type: "integer" } }),
  };
  await visit(page);
  await openFiles(page, { "all.zip": zipOf(files) });
  await page.getByRole("combobox", { name: /Split into files/ }).selectOption("files");
  await expect(button(page, "events/charged.proto, one of 3 outputs")).toBeVisible();
  await lines(page, "Output").getByText("Money", { exact: true }).click();
  await page.keyboard.press("F12");
  await expect(lines(page, "Output")).toContainText(/message\sMoney.*units\s=\s1/);

  const download = page.waitForEvent("download");
  await choose(page, "Download", "All 3 files as a zip");
  const zip = unzipSync(readFileSync(await (await download).path()));
  expect(Object.keys(zip)).toEqual(["events/charged.proto", "events/refunded.proto", "money.proto"]);

  await page.getByRole("button", { name: "Keep existing field numbers…" }).click();
  await button(page, "Pin 3 outputs").click();
  await page.getByRole("combobox", { name: "3 previous files" }).selectOption("money.proto");
  const previous = page.getByRole("textbox", { name: "Previous .proto" });
  await previous.fill((await previous.inputValue()).replace("= 1;", "= 7; // it's $HOME"));
  await button(page, "Done").click();
  await expect(lines(page, "Output")).toContainText(/units\s=\s7;/);
  expect(await run(await copyAs(page, "twinschema command"), files, "protos/money.proto")).toBe(
    await copyOutput(page),
  );

  await visit(stranger, await shareLink(page));
  await expect(lines(stranger, "Output")).toContainText(/units\s=\s7;/);
  await expect(subject(stranger)).toContainText("Money");
});
