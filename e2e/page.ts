import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";

/** Records every console error and every request that leaves the page's own origin. */
function watch(context, faults) {
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("weberror", (error) => faults.push(error.error().stack));
  context.on(
    "request",
    (request) => /^(http:\/\/127\.0\.0\.1:|blob:|data:)/.test(request.url()) || faults.push(request.url()),
  );
}

export const test = base.extend({
  faults: [
    async ({ context }, use) => {
      const faults = [];
      watch(context, faults);
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
  /** A page in a browser that has never seen the site. */
  stranger: async ({ browser, faults }, use) => {
    const context = await browser.newContext();
    watch(context, faults);
    await use(await context.newPage());
    await context.close();
  },
});

export { expect };

export const pane = (page, name) => page.getByRole("region", { name, exact: true });
export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const lines = (page, name) => pane(page, name).locator(".view-lines");
export const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

export async function visit(page, address = "/") {
  await page.goto(address);
  await expect(lines(page, "Source")).toBeVisible();
}

/** Replaces a pane's text as a person would. */
export async function paste(page, name, text) {
  await page.evaluate(
    (copied) => navigator.clipboard.writeText(copied),
    typeof text === "string" ? text : JSON.stringify(text, null, 2),
  );
  await lines(page, name).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("ControlOrMeta+v");
}

export async function copyOutput(page) {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await button(page, "Copy").click();
  await expect.poll(() => clipboard(page)).not.toBe("");
  return clipboard(page);
}

export async function shareLink(page) {
  await button(page, "Share").click();
  await expect.poll(() => clipboard(page)).toContain("#v1.");
  return clipboard(page);
}

export async function choose(page, menu, item) {
  await button(page, menu).click();
  await page.getByRole("dialog").getByRole("button", { name: item }).click();
}

export async function openFiles(page, files) {
  const chooser = page.waitForEvent("filechooser");
  await choose(page, "Open", "Files…");
  await (await chooser).setFiles(
    Object.entries(files).map(([name, content]) => ({
      name,
      mimeType: "application/octet-stream",
      buffer: Buffer.from(content),
    })),
  );
}

/** The text under each squiggle of a pane. */
export function underlined(page, name, kind = "error") {
  return pane(page, name).evaluate((element, selector) => {
    return [...element.querySelectorAll(selector)].map((squiggle) => {
      const { left, right, top, height } = squiggle.getBoundingClientRect();
      const [from, to] = [left + 1, right - 1].map((x) => document.caretRangeFromPoint(x, top + height / 2));
      from.setEnd(to.startContainer, to.startOffset);
      return from.toString().replaceAll("\u00a0", " ");
    });
  }, `.squiggly-${kind}`);
}

export const USER = 'syntax = "proto3";\n\nmessage User {\n  string user_id = 1;\n  int32 age = 2;\n}\n';

export const PAYLOAD = "Payload check";
export const subject = (page) => page.getByRole("button", { name: "Message to check against" });

export async function pickSubject(page, name) {
  await subject(page).click();
  await page.getByRole("searchbox", { name: "Search messages" }).fill(name);
  await page.keyboard.press("Enter");
}

/** Drops files or folders of this machine on the source pane. */
export async function drop(page, files) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
}

export const toggle = (page, name) => page.getByRole("checkbox", { name: new RegExp(` ${name}$`) });
export const shown = (page, title) =>
  expect(lines(page, "Output")).toContainText(new RegExp(`^.{0,80}"title":\\s"${title}"`));

export async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(
    grave.map(({ id, nodes }) => [id, nodes.map(({ html, failureSummary }) => `${html} ${failureSummary}`)]),
  ).toEqual([]);
}
