import { readFileSync } from "node:fs";
import { join } from "node:path";
import { GOOGLE_PROTOS } from "../test/support/files.ts";
import {
  button,
  choose,
  clipboard,
  copyOutput,
  expect,
  lines,
  openFiles,
  PAYLOAD,
  paste,
  shareLink,
  shown,
  test,
  toggle,
  USER,
  visit,
} from "./page.ts";

const google = (path) => readFileSync(join(GOOGLE_PROTOS, "google", path), "utf8");

test("an edit takes the link out of the address, and Back brings back what a link replaced", async ({
  page,
  stranger,
}) => {
  await visit(page);
  await paste(page, "Source", USER.replace("User", "Linked"));
  await shown(page, "Linked");
  const link = await shareLink(page);
  expect(page.url()).toBe(link);
  await paste(page, "Source", USER);
  await expect.poll(() => page.url()).not.toContain("#");

  // Within the page, as when a link is pasted into the address bar, and then with a load.
  for (const address of [link, link.replace("#", "?again#")]) {
    await page.goto(address);
    await expect(lines(page, "Source")).toContainText("message Linked");
    await page.goBack();
    await expect(lines(page, "Source")).toContainText("message User");
    await page.goForward();
    await expect(lines(page, "Source")).toContainText("message Linked");
    await page.goBack();
    await page.reload();
    await expect(lines(page, "Source")).toContainText("message User");
  }

  await visit(stranger);
  await stranger.goto(link);
  await expect(lines(stranger, "Source")).toContainText("message Linked");
  await stranger.goBack();
  await expect(lines(stranger, "Source")).toContainText("message Order");
});

test("a long link comes with the offer of one for the chosen message alone", async ({ page, stranger }) => {
  await visit(page);
  await openFiles(page, {
    "pubsub.proto": google("pubsub/v1/pubsub.proto"),
    "schema.proto": google("pubsub/v1/schema.proto"),
  });
  await page.getByRole("button", { name: /one of \d+ outputs/ }).click();
  await button(page, "PublishRequest.json").click();
  await shown(page, "PublishRequest");
  const withoutProse = (text) =>
    JSON.parse(text, (key, value) => (key === "description" ? undefined : value));
  const whole = withoutProse(await copyOutput(page));
  await paste(page, PAYLOAD, { topic: "t", messages: [] });
  expect((await shareLink(page)).length).toBeGreaterThan(20_000);
  await button(page, "Copy a link to PublishRequest alone").click();
  await expect.poll(async () => (await clipboard(page)).length).toBeLessThan(2000);
  await visit(stranger, await clipboard(page));
  await expect(stranger.getByText("No findings against google.pubsub.v1.PublishRequest")).toBeVisible();
  expect(withoutProse(await copyOutput(stranger))).toEqual(whole);
});

test("storage grows with the work and not the visits, and drafts can be told apart", async ({
  page,
  context,
}) => {
  const stored = () => page.evaluate(() => Object.entries(localStorage).join().length);
  await visit(page);
  await openFiles(page, { "dlp.proto": google("privacy/dlp/v2/dlp.proto") });
  await expect.poll(stored).toBeGreaterThan(300_000);
  const first = await stored();
  for (const number of [1, 2, 3]) {
    const tab = await context.newPage();
    await visit(tab);
    await tab.getByRole("textbox", { name: "Proto source" }).focus();
    await tab.keyboard.type(`// visit ${number}\n`);
    await expect
      .poll(() => page.evaluate(() => Object.values(localStorage).join()))
      .toContain(`// visit ${number}\n`);
    await tab.close();
  }
  expect(await stored()).toBeLessThan(first * 1.2);

  await choose(page, "Examples", "Blank");
  await paste(page, "Source", `syntax = "proto3";\nmessage Tag {}\nmessage Post {\n  Tag first_tag = 1;\n}`);
  await shown(page, "Post");
  await choose(page, "Examples", "Reset");
  await button(page, "Drafts").click();
  const drafts = page.getByRole("dialog").getByRole("listitem");
  await expect(drafts.first()).toContainText(/^Post.*untitled\.proto.*Tag first_tag = 1;/s);
  await expect(drafts).toHaveCount(5);
  for (const left of [4, 3, 2, 1]) {
    await button(drafts.last(), "Delete").click();
    await button(drafts.last(), "Really delete").click();
    await expect(drafts).toHaveCount(left);
  }
  expect(await stored()).toBeLessThan(20_000);
});

test("Copy and Share write to the clipboard within the click, as Safari demands", async ({ page }) => {
  await page.addInitScript(() => {
    window.writes = [];
    for (const name of ["write", "writeText"]) {
      const write = Clipboard.prototype[name];
      Clipboard.prototype[name] = function (...args) {
        window.writes.push(`${name} ${window.event?.type}`);
        return write.apply(this, args);
      };
    }
    // A slow conversion, which the click overtakes.
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (...args) {
      setTimeout(() => postMessage.apply(this, args), window.delay ?? 0);
    };
  });
  await visit(page);
  await shown(page, "Order");
  await button(page, "Copy").click();
  await page.evaluate(() => Object.assign(window, { delay: 1500 }).delay);
  await toggle(page, "json_fieldnames").check();
  await button(page, "Copy").click();
  await expect.poll(() => clipboard(page)).toContain("orderId");
  await shareLink(page);
  expect(await page.evaluate(() => window.writes)).toEqual([
    "writeText click",
    "write click",
    "writeText click",
  ]);
});
