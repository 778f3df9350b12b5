import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { ROOT } from "../test/support/files.ts";
import { button, expect, lines, paste, test, USER, visit } from "./page.ts";

const SITE = join(ROOT, "dist/site");
const TYPES = { ".js": "text/javascript", ".css": "text/css", ".html": "text/html", ".svg": "image/svg+xml" };

/** The site as a later release would have it: each script has another name, and the earlier ones are gone. */
function release(number) {
  const rename = (text) =>
    text.replace(/(-[\w-]{8})\.js\b/g, `$1.${number}.js`).replaceAll('revision:"', `revision:"${number}`);
  const paths = readdirSync(SITE, { recursive: true }).filter(extname);
  return new Map(
    paths.map((path) => {
      const content = readFileSync(join(SITE, path));
      const isRenamed = path.startsWith("assets/");
      const text =
        /\.(js|html)$/.test(path) && rename(`${content}`).replace(/(workbox-\w+)\.\d\.js/, "$1.js");
      return [isRenamed ? rename(path) : path, text || content];
    }),
  );
}

test("under a sub-path, an update waits to be asked for, and leaves another tab working", async ({
  page,
  context,
}) => {
  let files = release(1);
  const server = createServer(({ url }, response) => {
    const path = url.startsWith("/tools/twin/") && (url.slice(12).split("?")[0] || "index.html");
    if (!files.has(path)) return response.writeHead(404).end();
    response.writeHead(200, {
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
      "cache-control": "no-store",
    });
    response.end(files.get(path));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const address = `http://127.0.0.1:${server.address().port}/tools/twin/`;
  const releaseOf = (tab) => tab.evaluate(() => /\.(\d)\.js/.exec(document.scripts[0].src)[1]);
  await visit(page, address);
  await expect(page.getByText("JSON Schema: valid")).toBeVisible();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await paste(page, "Source", USER);
  const other = await context.newPage();
  await visit(other, address);

  files = release(2);
  await page.evaluate(async () => void (await (await navigator.serviceWorker.getRegistration()).update()));
  await expect(button(page, "Reload")).toBeVisible({ timeout: 40_000 });
  expect(await releaseOf(page)).toBe("1");
  await Promise.all([page.waitForEvent("load"), button(page, "Reload").click()]);
  await expect(lines(page, "Source")).toContainText("message User");
  expect([await releaseOf(page), await releaseOf(other)]).toEqual(["2", "1"]);

  await button(other, "Schema → Proto").click();
  await expect(lines(other, "Output")).toContainText("message Recipe");
  await button(other, "Help").click();
  await expect(other.getByRole("dialog")).toContainText("keep_json");
  await other.keyboard.press("Escape");
  await Promise.all([other.waitForEvent("load"), button(other, "Reload").click()]);
  expect(await releaseOf(other)).toBe("2");
  await Promise.all([page.close(), other.close()]);
  server.close();
});
