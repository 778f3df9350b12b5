import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { ROOT } from "../test/support/files.ts";
import { button, expect, lines, PAYLOAD, pane, paste, test, USER, visit } from "./page.ts";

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

/** A static host that has these files in a folder. */
async function host(filesNow) {
  const server = createServer(({ url }, response) => {
    const path =
      url.startsWith("/tools/twin/") &&
      url
        .slice(12)
        .split("?")[0]
        .replace(/(^|\/)$/, "$1index.html");
    if (!filesNow().has(path)) return response.writeHead(404).end();
    response.writeHead(200, {
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
      "cache-control": "no-store",
    });
    response.end(filesNow().get(path));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { server, address: `http://127.0.0.1:${server.address().port}/tools/twin/` };
}

test("under a sub-path, an update waits to be asked for, and leaves another tab working", async ({
  page,
  context,
}) => {
  let files = release(1);
  const { address, server } = await host(() => files);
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

test("the host's other pages stay its own, and the page opens offline with any query", async ({
  page,
  context,
}) => {
  const own = '<!doctype html><link rel="icon" href="data:,"><title>Handbook</title>';
  const files = new Map([...release(1), ["handbook/index.html", own], ["about.html", own]]);
  const { address, server } = await host(() => files);
  await visit(page, address);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  for (const path of ["handbook/", "about.html"]) {
    await page.goto(address + path);
    await expect(page).toHaveTitle("Handbook");
  }
  server.close();
  await context.setOffline(true);
  await visit(page, `${address}?from=chat`);
});

test("serve compresses for a client that accepts it", async ({ request }) => {
  const get = (encoding) =>
    request.get("/third-party-licenses.txt", { headers: { "accept-encoding": encoding } });
  const packed = await get("br, gzip;q=0.5");
  expect(packed.headers()["content-encoding"]).toBe("gzip");
  for (const encoding of ["identity", "gzip;q=0"]) {
    const plain = await get(encoding);
    expect(plain.headers()["content-encoding"]).toBeUndefined();
    expect(await plain.text()).toBe(await packed.text());
  }
});

test.describe(() => {
  test.use({ serviceWorkers: "block" });

  test("on a slow line the verdict comes by itself, however long its code takes to load", async ({
    page,
    context,
  }) => {
    let delayed = 0;
    await context.route("**/against-proto-*.js", async (route) => {
      delayed++;
      await new Promise((resolve) => setTimeout(resolve, 6500));
      await route.continue();
    });
    await visit(page);
    await expect(page.getByText("JSON Schema: valid")).toBeVisible();
    await expect(pane(page, PAYLOAD)).not.toContainText("stopped");
    expect(delayed).toBe(1);
  });
});
