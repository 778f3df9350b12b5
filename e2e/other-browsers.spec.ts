import { expect, test } from "@playwright/test";
import { By, Key, until } from "selenium-webdriver";
import { USER } from "./page.ts";
import { BROWSERS, withBrowser } from "./webdriver.ts";

const PET = '{"title": "Pet", "type": "object", "properties": {"legs": {"type": "integer"}}}';
const editor = (name) => `[aria-label="${name}"] .view-lines`;

/** What a person does on the page, with real keys and the real clipboard. */
function personAt(driver) {
  const find = (locator) => driver.wait(until.elementLocated(locator), 30_000);
  const control = (key) => driver.actions().keyDown(Key.CONTROL).sendKeys(key).keyUp(Key.CONTROL).perform();
  const textOf = (selector) =>
    driver.executeScript(
      (css) => document.querySelector(css)?.textContent.replaceAll("\u00a0", " ") ?? "",
      selector,
    );
  /** Presses Ctrl and a key in a text field that stands in for another program. Returns the field's text. */
  const elsewhere = async (text, key) => {
    const field = await driver.executeScript((value) => {
      const area = document.body.appendChild(Object.assign(document.createElement("textarea"), { value }));
      area.focus();
      area.select();
      return area;
    }, text);
    await control(key);
    if (key === "v") await expect.poll(() => field.getAttribute("value")).not.toBe("");
    return driver.executeScript((area) => area.parentNode.removeChild(area).value, field);
  };
  return {
    async paste(pane, text) {
      await elsewhere(text, "c");
      const origin = await find(By.css(`[aria-label="${pane}"] .editor`));
      await driver.actions().move({ origin }).click().perform();
      await control("a");
      await control("v");
    },
    press: async (name) => (await find(By.xpath(`//button[normalize-space()="${name}"]`))).click(),
    sees: (selector, text) => expect.poll(() => textOf(selector), { timeout: 30_000 }).toContain(text),
    clipboard: () => elsewhere("", "v"),
  };
}

for (const [name, browser] of Object.entries(BROWSERS)) {
  test(`the four jobs work in ${name}`, async ({ baseURL }) => {
    test.setTimeout(240_000);
    await withBrowser(browser(), async (driver) => {
      const { paste, press, sees, clipboard } = personAt(driver);
      await driver.get(baseURL);
      await sees(editor("Output"), "order_id");
      await paste("Source", USER);
      await sees(editor("Output"), "user_id");
      await press("Copy");
      await sees(".notices", "Copied User.json");
      expect(Object.keys(JSON.parse(await clipboard()).properties)).toEqual(["user_id", "age"]);

      await paste("Source", PET);
      await sees(editor("Output"), "optional int32 legs = 1;");
      await press("Fields");
      await sees('[role="tree"]', "legs int32 1");

      await paste("Payload check", '{"legs": "many"}');
      await sees(".answer", "Invalid: 1 problem");

      await press("Share");
      await sees(".notices", "Link copied");
      const link = await clipboard();
      // The link alone must bring the work, so the drafts go first.
      await driver.get(`${baseURL}/icon.svg`);
      await driver.executeScript("localStorage.clear(); sessionStorage.clear()");
      await driver.get(link);
      await sees(editor("Output"), "message Pet");
      await sees(".answer", "Invalid: 1 problem");
    });
  });
}
