import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { expect } from "@playwright/test";
import { Builder } from "selenium-webdriver";

function onPath(...names) {
  const folders = process.env.PATH.split(delimiter);
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!found) throw new Error(`${names[0]} is not on the path. docs/contributing.md says how to install it.`);
  return found;
}

/** Playwright drives only its own builds of these two, so the system's are driven through WebDriver. */
export const BROWSERS = {
  Firefox: () => ({
    program: onPath("geckodriver"),
    capabilities: {
      browserName: "firefox",
      "moz:firefoxOptions": { binary: onPath("firefox-esr", "firefox") },
    },
  }),
  WebKit: () => ({
    program: onPath("WebKitWebDriver"),
    capabilities: { browserName: "MiniBrowser", "webkitgtk:browserOptions": { args: ["--automation"] } },
  }),
};

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Runs a browser in a window on a display of its own, where it has a real clipboard. */
export async function withBrowser({ program, capabilities }, use) {
  const port = await freePort();
  const command = ["--auto-servernum", "--server-args=-screen 0 1440x1000x24", program, `--port=${port}`];
  const { pid } = spawn(onPath("xvfb-run"), command, { stdio: "ignore", detached: true });
  try {
    const address = `http://127.0.0.1:${port}`;
    await expect(() => fetch(`${address}/status`)).toPass({ timeout: 30_000 });
    const driver = await new Builder().usingServer(address).withCapabilities(capabilities).build();
    try {
      await driver.manage().window().setRect({ width: 1400, height: 950 });
      await use(driver);
    } finally {
      await driver.quit();
    }
  } finally {
    process.kill(-pid);
  }
}
