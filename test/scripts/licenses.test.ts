import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { describe, expect, test } from "vitest";
import { LICENSES_FILE, thirdPartyLicenses } from "../../scripts/licenses/plugin.js";
import { ROOT, withFolder } from "../support/files.ts";

const built = (...parts) => readFileSync(join(ROOT, "dist", ...parts), "utf8");
const packagesIn = (text) => [...text.matchAll(/^={80}\n(\S+) \d/gm)].map(([, name]) => name);

describe("the built notices", () => {
  test.each(["site", "commands", "library"])("of the %s cover the built-in files", (folder) => {
    const text = built(folder, LICENSES_FILE);
    expect(packagesIn(text)).toEqual(
      expect.arrayContaining(["google-proto-files", "protobufjs", "ajv", "ajv-draft-04"]),
    );
    for (const words of [
      "Copyright 2008 Google Inc.",
      "Copyright 2014, Google Inc.",
      "END OF TERMS AND CONDITIONS",
    ])
      expect(text).toContain(words);
    expect(packagesIn(text).includes("react")).toBe(folder === "site");
  });

  test.each(["@bufbuild/cel ", "Buf Technologies", "%% nodejs path library", "DOMPurify", "Codicons"])(
    "of the site name %s",
    (words) => expect(built("site", LICENSES_FILE)).toContain(words),
  );

  test("of the site cover each part of Workbox that the service worker loads", () => {
    const runtime = readdirSync(join(ROOT, "dist/site")).find((name) => name.startsWith("workbox-"));
    const parts = built("site", runtime).match(/(?<=workbox:)[a-z-]+/g);
    expect(packagesIn(built("site", LICENSES_FILE))).toEqual(
      expect.arrayContaining(parts.map((part) => `workbox-${part}`)),
    );
  });

  test("are kept for offline use", () => expect(built("site/sw.js")).toContain(`url:"${LICENSES_FILE}"`));
});

describe("a new package that only a worker imports", () => {
  const PROJECT = {
    "index.html": '<script type="module" src="./main.js"></script>',
    "main.js": 'new Worker(new URL("./worker.js", import.meta.url), { type: "module" });',
    "worker.js": 'import "newcomer";',
    "node_modules/newcomer/package.json": '{"name": "newcomer", "version": "1.0.0", "license": "MIT"}',
    "node_modules/newcomer/index.js": "postMessage(1);",
  };
  const noticesWith = (files) =>
    withFolder({ ...PROJECT, ...files }, async (root) => {
      const { collector, writer } = thirdPartyLicenses();
      await build({
        root,
        configFile: false,
        logLevel: "silent",
        plugins: [writer],
        worker: { plugins: () => [collector] },
      });
      return readFileSync(join(root, "dist", LICENSES_FILE), "utf8");
    });

  test("appears by itself", async () => {
    const text = await noticesWith({ "node_modules/newcomer/LICENSE": "Its own terms" });
    expect(text).toMatch(/newcomer 1\.0\.0 \(MIT\)\n=+\n\nIts own terms/);
  });

  test("fails the build if it has no licence text", () =>
    expect(noticesWith({})).rejects.toThrow("newcomer 1.0.0 is bundled, but has no licence text"));
});
