import { button, copyOutput, expect, expectAccessible, lines, paste, test, USER, visit } from "./page.ts";

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing serious in ${colorScheme}`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await visit(page);
    await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
    await expect(page.getByText("JSON Schema: valid")).toBeVisible();
    await expectAccessible(page);
    await page.getByRole("tab", { name: "Bytes" }).click();
    await button(page, "Examples").click();
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    await paste(page, "Source", USER.replace("int32", "int23"));
    await button(page, "Show").click();
    await expectAccessible(page);
    await button(page, "Help").click();
    await expect(page.getByRole("dialog")).toContainText("Timestamp");
    await expectAccessible(page);
  });
}

test("a chosen theme beats the system's, and lasts", async ({ page }) => {
  await visit(page);
  await button(page, "Theme").click();
  await button(page, "Dark").click();
  await page.reload();
  await expect(page.locator(".monaco-editor.vs-dark").first()).toBeVisible();
});

test("the keyboard passes through every editor, and can leave one after typing", async ({ page }) => {
  await visit(page);
  await expect(lines(page, "Payload check")).toBeVisible();
  const focused = () =>
    page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  const stops = [];
  while (stops.length < 70 && stops.at(-1) !== "Set from flags…") {
    await page.keyboard.press("Tab");
    stops.push(await focused());
  }
  expect(stops.filter((name) => /^(Proto source|JSON Schema output|Payload$|Set from)/.test(name))).toEqual([
    "Proto source",
    "JSON Schema output",
    "Payload",
    "Set from flags…",
  ]);
  expect(stops.indexOf("Proto source")).toBeLessThan(10);
  await lines(page, "Source").click();
  await page.keyboard.press("Tab");
  expect(await focused()).toBe("Proto source");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  expect(await focused()).not.toBe("Proto source");
});

test("on a phone the panes are tabs, with Paste and Copy", { tag: "@main" }, async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await visit(page);
  await expect(lines(page, "Output")).toHaveCount(0);
  await page.evaluate((text) => navigator.clipboard.writeText(text), USER);
  await button(page, "Paste").click();
  await expect(lines(page, "Source")).toContainText("message User");
  await page.getByRole("tab", { name: "Output" }).click();
  expect(JSON.parse(await copyOutput(page)).title).toBe("User");
  const overflowing = await page
    .locator("button:visible, select:visible")
    .evaluateAll((all) =>
      all
        .filter((control) => control.getBoundingClientRect().right > 390)
        .map((control) => control.textContent),
    );
  expect(overflowing).toEqual([]);
  await expectAccessible(page);
});

test("after one visit the page works offline, built-in imports and the other direction included", async ({
  page,
  context,
}) => {
  await visit(page);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await context.setOffline(true);
  await page.reload();
  await paste(
    page,
    "Source",
    'syntax = "proto3";\nimport "google/type/money.proto";\nmessage M { google.type.Money m = 1; }',
  );
  await expect(lines(page, "Output")).toContainText("currency_code");
  await button(page, "Schema → Proto").click();
  await expect(lines(page, "Output")).toContainText("message Recipe");
});

test("the policy refuses other origins and generated code", { tag: "@main" }, async ({ page }) => {
  await visit(page);
  const policy = await page.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
  expect(policy).toContain("default-src 'self';");
  expect(policy).not.toMatch(/unsafe-eval|https?:|\*/);
});

test("a worker that dies is replaced, with the text intact", async ({ page }) => {
  await page.addInitScript(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (...args) {
      if (!window.killsNext || args[0]?.name !== "convert") return postMessage.apply(this, args);
      window.killsNext = false;
      this.terminate();
      this.dispatchEvent(new ErrorEvent("error"));
    };
  });
  await visit(page);
  await expect(lines(page, "Output")).toContainText("order_id");
  await page.evaluate(() => Object.assign(window, { killsNext: true }).killsNext);
  await paste(page, "Source", USER);
  await expect(lines(page, "Output")).toContainText("user_id");
  expect(await page.evaluate(() => window.killsNext)).toBe(false);
});

test("a component that throws is recovered from, with the text intact", async ({ page, faults }) => {
  await visit(page);
  await paste(page, "Source", USER);
  await page.evaluate(() => {
    const sound = Number.prototype.toLocaleString;
    window.mend = () => Object.assign(Number.prototype, { toLocaleString: sound });
    Number.prototype.toLocaleString = () => {
      throw new Error("planted fault");
    };
  });
  await page.keyboard.type("// more");
  await expect(page.getByText("Your text is safe")).toBeVisible();
  await page.evaluate(() => void window.mend());
  await button(page, "Try again").click();
  await expect(lines(page, "Source")).toContainText("message User");
  // React logs the error that it caught.
  expect(faults.splice(0).filter((fault) => !fault.includes("planted fault"))).toEqual([]);
});
