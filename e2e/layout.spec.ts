import { OPTIONS } from "../src/engine/options.ts";
import {
  button,
  choose,
  expect,
  lines,
  openFiles,
  PAYLOAD,
  pane,
  paste,
  test,
  toggle,
  USER,
  visit,
} from "./page.ts";

const WIDE = `syntax = "proto3";\nimport "buf/validate/validate.proto";
message CustomerAccountSettings {
${[..."abcdef"].map((name, index) => `  int32 ${name} = ${index + 1} [(buf.validate.field).int32.lt = 5];\n`).join("")}}\n`;
const SIX_FAULTS = Object.fromEntries([..."abcdef"].map((name) => [name, 9]));
const options = (page) => page.getByRole("button", { name: /^Options/ });
const rowsOf = async (page, name) =>
  ((await pane(page, name).locator(".editor").boundingBox()).height - 6) / 20;

/** The controls that leave the window, or that something else lies over. */
function covered(page) {
  return page.locator("button:visible, select:visible, .verdict:visible, h1").evaluateAll((all) =>
    all
      .filter((control) => !control.closest(".scroll, .monaco-editor") && !control.matches(".skip"))
      .filter((control) => {
        const { left, right, top, bottom } = control.getBoundingClientRect();
        const isOnTop = (x) => control.contains(document.elementFromPoint(x, (top + bottom) / 2));
        return (
          bottom > innerHeight ||
          !isOnTop(left + 4) ||
          !isOnTop(right - 4) ||
          control.scrollWidth > control.clientWidth + 1
        );
      })
      .map((control) => control.ariaLabel ?? control.textContent),
  );
}

test("on a laptop the toggles are in sight, and the work has the room", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await visit(page);
  await paste(page, "Source", WIDE);
  await paste(page, PAYLOAD, SIX_FAULTS);
  await expect(page.getByRole("tab", { name: "Payload 6" })).toBeVisible();
  for (const name of ["json_fieldnames", "annotate"])
    await expect(toggle(page, name)).toBeInViewport({ ratio: 1 });
  await expect(toggle(page, "debug")).toBeHidden();
  await expect(page.getByText("More options")).toBeInViewport({ ratio: 1 });
  expect(await rowsOf(page, "Source")).toBeGreaterThanOrEqual(17);
  expect(await rowsOf(page, PAYLOAD)).toBeGreaterThanOrEqual(7);
  const findings = page.getByRole("list", { name: "Payload findings" });
  await expect(findings.getByRole("listitem").nth(3)).toBeInViewport({ ratio: 1 });
  await button(page, "Copy").click();
  const notice = await page.locator(".notice").boundingBox();
  expect(notice.height).toBeLessThan(50);
  expect(notice.y + notice.height).toBeLessThan((await page.getByRole("tablist").boundingBox()).y);
});

test("at every size nothing overlaps, and each pane can be used", async ({ page }) => {
  await visit(page);
  await paste(page, "Source", WIDE);
  await paste(page, PAYLOAD, SIX_FAULTS);
  await toggle(page, "enforce_oneof").check();
  await expect(page.getByText("Rules: 6 broken")).toBeVisible();
  const sizes =
    "360x640 390x844 420x800 659x900 660x900 721x900 740x900 800x900 820x1180 900x700 1100x650 1920x1080 667x375 844x390";
  for (const [width, height] of sizes.split(" ").map((size) => size.split("x").map(Number))) {
    await page.setViewportSize({ width, height });
    const isPhone = width <= 720 || height <= 480;
    await expect(page.getByRole("tab", { name: "Source" })).toHaveCount(Number(isPhone));
    for (const [tab, name] of [["Source"], ["Output"], ["Payload", PAYLOAD]]) {
      if (isPhone) await page.getByRole("tab", { name: tab }).click();
      await expect.poll(() => rowsOf(page, name ?? tab), `${tab} at ${width}`).toBeGreaterThan(6);
      if (isPhone || name) await expect.poll(() => covered(page), `${tab} at ${width}`).toEqual([]);
    }
  }
});

test("on a tablet the sidebar is closed with a count, and shows its help in place", async ({ browser }) => {
  const context = await browser.newContext({ viewport: { width: 820, height: 1180 }, hasTouch: true });
  const page = await context.newPage();
  await visit(page);
  expect((await lines(page, "Source").boundingBox()).y).toBeLessThan(200);
  await expect(toggle(page, "bundle")).toBeHidden();
  await options(page).tap();
  await expect(page.getByText("One file with every type", { exact: true })).toBeVisible();
  await toggle(page, "bundle").tap();
  await page.keyboard.press("Escape");
  await expect(toggle(page, "bundle")).toBeHidden();
  await expect(options(page)).toHaveAccessibleName("Options 1");
  await context.close();
});

test("help follows the pointer and the focus, and the arrangement is remembered", async ({ page }) => {
  await visit(page);
  await toggle(page, "bundle").hover();
  await expect(page.locator(".options-hint")).toContainText("One file with every type");
  await toggle(page, "enforce_oneof").focus();
  await expect(page.locator(".options-hint")).toContainText("At most one member");

  await paste(page, "Source", `// ${"long ".repeat(60)}\n${USER}`);
  const rows = lines(page, "Source").locator(".view-line", { hasText: "long" });
  await expect.poll(() => rows.count()).toBeGreaterThan(2);
  await button(page, "Wrap long lines").click();
  await options(page).click();
  for (const [name, key] of [
    ["Resize the lower panel", "ArrowUp"],
    ["Resize the source and the output", "ArrowLeft"],
  ])
    await page.getByRole("separator", { name }).press(key);
  const before = await pane(page, "Source").boundingBox();
  expect(before.width).toBeLessThan(650);
  await page.reload();
  await expect(rows).toHaveCount(1);
  await expect(toggle(page, "bundle")).toBeHidden();
  const after = await pane(page, "Source").boundingBox();
  for (const side of ["width", "height"]) expect(after[side]).toBeCloseTo(before[side], 0);
});

test("more files than tabs can show get a list to search, with problem counts", async ({ page }) => {
  await visit(page);
  await expect(page.getByRole("button", { name: /^\d+ files$/ })).toHaveCount(0);
  const file = (number) => [
    `part_${number}.proto`,
    `syntax = "proto3"; message P${number} { ${number === 17 ? "A a = 1; B b = 2;" : ""} }`,
  ];
  await openFiles(page, Object.fromEntries(Array.from({ length: 30 }, (_, number) => file(number))));
  await button(page, "30 files").click();
  await page.keyboard.type("_28");
  await page.keyboard.press("Enter");
  await expect(lines(page, "Source")).toContainText("P28");
  await button(page, "30 files").click();
  await expect(page.getByRole("dialog").getByRole("button", { name: /problem/ })).toHaveText([
    "part_17.proto2 problems",
  ]);
});

test("each option has a label in words with its flag, on a desktop as on a phone", async ({ page }) => {
  await visit(page);
  await expect(page.getByLabel("Preset").locator("option:checked")).toHaveText("Defaults");
  for (const width of [1366, 390]) {
    await page.setViewportSize({ width, height: 650 });
    if (width === 390) await options(page).click();
    for (const direction of ["to-schema", "to-proto"]) {
      await button(page, direction === "to-schema" ? "Proto → Schema" : "Schema → Proto").click();
      await page.locator(".sidebar details").evaluate((details) => details.setAttribute("open", ""));
      for (const { name, label } of OPTIONS[direction].filter((spec) => spec.name !== "target")) {
        expect(label).not.toContain("_");
        await expect(page.getByText(`${label} ${name}`, { exact: true }).locator("code")).toBeVisible();
      }
    }
  }
});

test("a file tab is in sight as a whole or not at all", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await visit(page);
  const names = ["common", "logs", "logs_service", "metrics", "metrics_service", "resource", "trace"];
  await openFiles(page, Object.fromEntries(names.map((name) => [`${name}.proto`, `message M_${name} {}`])));
  const sharesInSight = () =>
    page.getByRole("list", { name: "Files" }).evaluate((strip) => {
      const outer = strip.getBoundingClientRect();
      const overlap = (tab, from, to) =>
        Math.max(0, Math.min(tab[to], outer[to]) - Math.max(tab[from], outer[from])) / (tab[to] - tab[from]);
      const tabs = [...strip.children].map((tab) => tab.getBoundingClientRect());
      return [
        ...new Set(tabs.map((tab) => overlap(tab, "left", "right") * overlap(tab, "top", "bottom"))),
      ].sort();
    });
  for (const name of ["metrics.proto", "trace.proto", "common.proto"]) {
    await choose(page, "7 files", name);
    await expect(button(page, name)).toBeInViewport({ ratio: 1 });
    await expect.poll(sharesInSight).toEqual([0, 1]);
  }
});

test("the first screen says what can be pasted, and starts blank in one click", { tag: "@main" }, async ({
  page,
}) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await visit(page);
  const welcome = page.getByText(/proto, a JSON Schema, OpenAPI or plain JSON. Nothing is uploaded/);
  await expect(welcome).toBeInViewport({ ratio: 1 });
  expect(await rowsOf(page, "Source")).toBeGreaterThanOrEqual(17);
  await button(page, "Start blank").click();
  await expect(pane(page, "Output")).toContainText("The source is empty");
  await page.keyboard.type("message Typed {}");
  await expect(lines(page, "Output")).toContainText("Typed");
  await expect(welcome).toBeHidden();
});
