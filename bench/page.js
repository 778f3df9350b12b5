import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { findChromium } from "../scripts/chromium.js";
import { COMMAND, FILES, median, OPENAPI, PROTOS, ROOT, report } from "./measure.js";

const gzipped = (paths) =>
  [...new Set(paths)].reduce(
    (sum, path) => sum + gzipSync(readFileSync(join(ROOT, "dist/site", path))).length,
    0,
  ) / 1024;

/** Runs in the page: from the next key press to the moment when the output editor shows `expected`. */
function timeUntil(expected) {
  const output = document.querySelector('[aria-label="Output"] .view-lines');
  window.timing = new Promise((resolve) => {
    let pressed;
    addEventListener(
      "keydown",
      (event) => {
        pressed = event.timeStamp;
      },
      { once: true, capture: true },
    );
    const observer = new MutationObserver(() => {
      if (!output.textContent.includes(expected)) return;
      observer.disconnect();
      resolve(performance.now() - pressed);
    });
    observer.observe(output, { childList: true, subtree: true, characterData: true });
  });
}

/** Types at the end of the first field's name in the first message. */
async function keystrokes(page, text, count) {
  const [head, name] = /^message \w+ \{\n(?:(?!\n\}).)*?\n {2}[\w. ]+ (\w+)(?= =)/ms.exec(text);
  const outputName = /^message (\w+)/m.exec(head)[1];
  const outputWith = (hasText) =>
    page.locator('[aria-label="Output"] .view-lines', { hasText }).waitFor({ timeout: 60_000 });
  await outputWith("title");
  await page.getByRole("textbox", { name: "Proto source" }).focus();
  await page.keyboard.press("ControlOrMeta+f");
  await page.keyboard.insertText(`${head.slice(head.lastIndexOf("\n") + 1)} =`);
  await page.waitForTimeout(2000);
  for (const key of ["Escape", "ArrowRight", "ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
  await outputWith(outputName);
  const times = [];
  for (let typed = 1; typed <= count; typed++) {
    await page.waitForTimeout(text.length > 1e6 ? 1500 : 500);
    await page.evaluate(timeUntil, `"${name}${"x".repeat(typed)}"`);
    await page.keyboard.press("x");
    times.push(await page.evaluate(() => window.timing));
  }
  return median(times);
}

async function openAlone(page, path) {
  await page.getByRole("button", { name: "Examples" }).click();
  await page.getByRole("button", { name: /^Blank/ }).click();
  await page.getByRole("button", { name: "Open", exact: true }).click();
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByRole("button", { name: "Files…" }).click(),
  ]);
  await chooser.setFiles(path);
}

/** Runs in the page: from the next key press to the first frame after the rows of Fields have changed. */
function timeUntilRowsChange() {
  const output = document.querySelector('[aria-label="Output"]');
  const rows = () => output.querySelector('[role="tree"]');
  const before = rows();
  window.timing = new Promise((resolve) => {
    const poll = (pressed) =>
      requestAnimationFrame(() =>
        rows()?.textContent && rows() !== before ? resolve(performance.now() - pressed) : poll(pressed),
      );
    addEventListener("keydown", ({ timeStamp }) => poll(timeStamp), { once: true, capture: true });
  });
}

async function benchFields(page, path) {
  const timed = async (target, key) => {
    await page.waitForTimeout(500);
    await page.evaluate(timeUntilRowsChange);
    await target.press(key);
    return page.evaluate(() => window.timing);
  };
  await openAlone(page, path);
  await page.getByRole("button", { name: "Turn on services" }).click();
  await page.getByText(/^\d+ changes$/).waitFor();
  report(
    "opening Fields, Discord",
    await timed(page.getByRole("button", { name: "Fields" }), "Enter"),
    500,
    "ms",
  );
  const times = [];
  for (const key of "emojiname")
    times.push(await timed(page.getByRole("searchbox", { name: "Search fields" }), key));
  report("keystroke in its search", median(times), 100, "ms");
}

export async function benchPage() {
  const server = spawn(process.execPath, [COMMAND, "--port", "0"]);
  const [address] = /http\S+/.exec(await once(server.stdout, "data"));
  const browser = await chromium.launch({
    executablePath: await findChromium(),
    args: ["--disable-background-networking"],
  });
  try {
    const context = await browser.newContext({
      serviceWorkers: "block",
      viewport: { width: 1360, height: 900 },
    });
    const requested = [];
    context.on("request", (request) =>
      requested.push(new URL(request.url()).pathname.replace(/\/$/, "/index.html")),
    );
    const page = await context.newPage();
    await page.goto(address);
    await page.getByText("JSON Schema: valid").waitFor();
    await page.waitForTimeout(3000);
    const scripts = [
      ...readFileSync(join(ROOT, "dist/site/index.html"), "utf8").matchAll(/"\.\/(\S+\.js)"/g),
    ].map(([, path]) => path);
    report("JavaScript before the first paint", gzipped(scripts), 120, "KB");
    report("everything for a first visit", gzipped(requested), 1500, "KB");
    report(
      "keystroke to output, example",
      await keystrokes(page, readFileSync(join(ROOT, "src/app/examples/order.proto"), "utf8"), 21),
      50,
      "ms",
    );
    for (const [name, target, count] of [
      ["dlp", 150, 21],
      ["compute", 1500, 7],
    ]) {
      await openAlone(page, join(PROTOS, FILES[name]));
      report(
        `keystroke to output, ${name}`,
        await keystrokes(page, readFileSync(join(PROTOS, FILES[name]), "utf8"), count),
        target,
        "ms",
      );
    }
    if (existsSync(OPENAPI)) await benchFields(page, join(OPENAPI, "discord.json"));
    else console.log("skipped Fields, discord.json: CORPUS_OPENAPI does not point at it");
  } finally {
    await browser.close();
    server.kill();
  }
}
