import { button, expect, test, visit } from "./page.ts";

test("Help links to the third-party licences, which load offline", async ({ page, context }) => {
  await visit(page);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await context.setOffline(true);
  await button(page, "Help").click();
  const address = await page
    .getByRole("link", { name: "Third-party licences" })
    .evaluate((link) => link.href);
  const text = await page.evaluate(async (url) => (await fetch(url)).text(), address);
  expect(text).toContain("monaco-editor");
  expect(text).not.toContain("<title>Twinschema");
});
