import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import {
  button,
  choose,
  clipboard,
  copyOutput,
  expect,
  lines,
  PAYLOAD,
  pane,
  paste,
  pickSubject,
  shareLink,
  test,
  toggle,
  USER,
  underlined,
  visit,
} from "./page.ts";

test.beforeEach(({ page }) => visit(page));

test("paste a proto, flip a toggle, copy the schema, break the source and mend it", { tag: "@main" }, async ({
  page,
}) => {
  await paste(page, "Source", USER);
  await expect(lines(page, "Output")).toContainText("user_id");
  await toggle(page, "json_fieldnames").check();
  await expect(pane(page, "Output").locator(".changed-line")).toHaveCount(1);
  expect(Object.keys(JSON.parse(await copyOutput(page)).properties)).toEqual(["userId", "age"]);

  await paste(page, "Source", USER.replace("age = 2;", "age = 2"));
  await expect.poll(() => underlined(page, "Source")).toEqual(["}"]);
  await expect(pane(page, "Output")).toContainText("Stale");
  await expect(lines(page, "Output")).toContainText("userId");
  await page.getByRole("tab", { name: "Problems" }).click();
  await page.getByRole("button", { name: /Expected ";".*untitled\.proto:6:1/ }).click();
  await expect(page.getByRole("textbox", { name: "Proto source" })).toBeFocused();
  await button(page.getByRole("list", { name: "Problems" }), 'Add the ";"').click();
  await expect(pane(page, "Output")).not.toContainText("Stale");
});

test("fast typing ends with the last text's output", async ({ page }) => {
  await paste(page, "Source", `${USER}// `);
  await page.keyboard.press("ControlOrMeta+Home");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.type("message Typed { bool quickly = 1; }");
  expect(JSON.parse(await copyOutput(page))).toMatchObject({
    title: "Typed",
    properties: { quickly: { type: "boolean" } },
  });
});

test("outputs can be searched, and downloaded singly or as a zip", { tag: "@main" }, async ({ page }) => {
  await page.getByRole("button", { name: /one of 2 outputs/ }).click();
  await page.keyboard.type("stat");
  await page.keyboard.press("Enter");
  await expect(lines(page, "Output")).toContainText('"title": "Status"');
  const download = async (item) => {
    const [file] = await Promise.all([page.waitForEvent("download"), choose(page, "Download", item)]);
    return [file.suggestedFilename(), readFileSync(await file.path())];
  };
  const [name, single] = await download("This file");
  const zipped = unzipSync((await download("as a zip"))[1]);
  expect([name, Object.keys(zipped), strFromU8(zipped[name])]).toEqual([
    "Status.json",
    ["Order.json", "Status.json"],
    `${single}`,
  ]);
});

test("presets keep the target, and classic disables what it lacks", async ({ page }) => {
  await page.getByLabel("Target", { exact: true }).selectOption("classic");
  await page.getByLabel("Preset").selectOption("What protobuf prints");
  await expect(toggle(page, "enforce_oneof")).toBeChecked();
  await expect(toggle(page, "bundle")).toBeDisabled();
  await expect(toggle(page, "bundle")).toHaveAccessibleDescription(/no such flag/);
  expect(await copyOutput(page)).toContain("draft-04");
  await expect(page.getByText("JSON Schema: invalid")).toBeVisible();
});

test("options go out as a command and come in from one", async ({ page }) => {
  await button(page, "Set from flags…").click();
  await page
    .getByRole("textbox", { name: "Flags" })
    .fill("protoc --jsonschema_out=enforce_oneof,messages=[Order]:out a.proto");
  await button(page, "Apply").click();
  await choose(page, "Copy as command", "twinschema command");
  await expect
    .poll(() => clipboard(page))
    .toBe(
      "twinschema to-schema --opt 'target=classic,enforce_oneof,messages=[Order]' -o schemas order.proto",
    );
});

test("a pasted schema switches direction, and its numbers can be pinned", { tag: "@main" }, async ({
  page,
}) => {
  const schema = (properties) => ({ title: "Pet", type: "object", properties });
  await paste(page, "Source", schema({ name: { type: "string" }, age: { type: "integer" } }));
  await expect(button(page, "Schema → Proto")).toHaveAttribute("aria-pressed", "true");
  await expect(page.getByText(/^1 message, 0 enums, \d+ characters$/)).toBeVisible();
  expect(await copyOutput(page)).toContain(
    "message Pet {\n  optional string name = 1;\n  optional int32 age = 2;\n}",
  );

  await page.getByRole("button", { name: "Keep existing field numbers…" }).click();
  await button(page, "Pin the current output").click();
  await button(page, "Done").click();
  await paste(page, "Source", schema({ legs: { type: "integer" }, age: { type: "integer" } }));
  expect(await copyOutput(page)).toMatch(/reserved 1;\n {2}reserved "name";[\s\S]*legs = 3;\n.*age = 2;/);

  await button(page, "Proto → Schema").click();
  await expect(lines(page, "Source")).toContainText("message Order");
  await button(page, "Use as input").click();
  await expect(lines(page, "Output")).toContainText("map<string, string> labels");
});

test("the cursor highlights its counterpart, both ways and in both directions", async ({ page }) => {
  const highlighted = (name) =>
    pane(page, name).evaluate((element) => {
      const tops = [...element.querySelectorAll(".linked-line")].map(
        (mark) => mark.getBoundingClientRect().top,
      );
      return [...element.querySelectorAll(".view-line")]
        .filter((line) => tops.includes(line.getBoundingClientRect().top))
        .map((line) => line.textContent.replace(/\s+/g, " ").trim());
    });
  await lines(page, "Source").getByText("card_token").click();
  await expect.poll(() => highlighted("Output")).toEqual(['"card_token": { "type": "string" },']);
  await lines(page, "Output").getByText('"voucher_code"').click();
  await expect.poll(() => highlighted("Source")).toEqual(["string voucher_code = 7;"]);

  await button(page, "Schema → Proto").click();
  await lines(page, "Source").getByText('"difficulty"').click();
  await expect.poll(() => highlighted("Output")).toEqual(["optional Difficulty difficulty = 3;"]);
  await lines(page, "Output").getByText("servings").click();
  await expect
    .poll(async () => (await highlighted("Source")).join(" "))
    .toBe('"servings": { "type": "integer", "minimum": 1, "maximum": 24 },');
});

test("a toggle keeps the scroll position", async ({ page }) => {
  await paste(
    page,
    "Source",
    `message Long {\n${Array.from({ length: 200 }, (_, index) => `  string a_${index} = ${index + 1};\n`).join("")}}`,
  );
  await expect(lines(page, "Output")).toContainText("a_1");
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("End");
  await expect(lines(page, "Output")).toContainText("a_199");
  await toggle(page, "json_fieldnames").check();
  await expect(lines(page, "Output")).toContainText('"a199"');
});

test("markup in names, comments and payloads stays text", { tag: "@main" }, async ({ page }) => {
  const markup = "<img src=x onerror=alert(1)>";
  await paste(
    page,
    "Source",
    `syntax = "proto3";\nimport "${markup}";\n// ${markup}\nmessage M { string a = 1 [json_name = "${markup}"]; }`,
  );
  await toggle(page, "disallow_additional_properties").check();
  await paste(page, "Payload check", { [markup]: markup });
  await expect(page.getByRole("list", { name: "Payload findings" })).toContainText(markup);
  await page.getByRole("tab", { name: "Bytes" }).click();
  await expect(page.getByRole("table")).toContainText(markup);
  await page.getByRole("tab", { name: "Problems" }).click();
  await button(page, `Add ${markup}`).click();
  await expect(page.getByRole("list", { name: "Files" })).toContainText(markup);
  await expect(page.locator("main img")).toHaveCount(0);
});

test("an API's operations are offered above the output, and a preset makes a gRPC API of it", {
  tag: "@main",
}, async ({ page }) => {
  await paste(
    page,
    "Source",
    readFileSync("src/app/examples/parcels.yaml", "utf8").replace("Parcels", "Post"),
  );
  await expect(pane(page, "Output")).toContainText("2 operations are left out");
  await button(pane(page, "Output"), "Turn on services").click();
  await expect(lines(page, "Output")).toContainText("service PostService");
  await expect(pane(page, "Output")).not.toContainText("left out");

  await page.getByLabel("Preset").selectOption("New gRPC API");
  await expect(lines(page, "Output")).toContainText("buf/validate");
  await pickSubject(page, "ListScansRequest");
  await paste(page, PAYLOAD, { parcelId: "p1", limit: 500 });
  await expect.poll(() => underlined(page, PAYLOAD)).toEqual(["500"]);
});

test("a target is chosen by its use, decides some toggles, and travels in a link", { tag: "@main" }, async ({
  page,
  stranger,
}) => {
  await page.getByLabel("Target").selectOption({ label: "LLM or MCP tool" });
  await expect(lines(page, "Output")).toContainText("orderId");
  await expect(toggle(page, "enums_as_strings_only")).toBeChecked();
  await expect(toggle(page, "enforce_oneof")).toBeDisabled();
  await expect(toggle(page, "enforce_oneof")).toHaveAccessibleDescription(/refuses oneOf at the root/);
  const { length } = JSON.stringify(JSON.parse(await copyOutput(page)));
  await expect(pane(page, "Output").getByTitle("Without spaces")).toHaveText(`${length} B`);

  for (const [label, part] of [
    ["LLM or MCP tool", "Set at most one of"],
    ["Config in an editor", '"dependencies"'],
    ["OpenAPI 3.1", "#/components/schemas/"],
  ]) {
    await page.getByLabel("Target").selectOption({ label });
    await expect.poll(() => copyOutput(page)).toContain(part);
    await paste(page, PAYLOAD, {});
    await button(page, "Generate sample").click();
    await expect(lines(page, PAYLOAD)).toContainText("lines");
    await expect(page.getByText("JSON Schema: valid")).toBeVisible();
  }
  await visit(stranger, await shareLink(page));
  await expect(lines(stranger, "Output")).toContainText('"openapi": "3.1.0"');
});

test("copying an output that lacks a type says so, in both directions", async ({ page }) => {
  const source = 'syntax = "proto3";\nimport "money.proto";\nmessage Cart { Line line = 1; }\n';
  await paste(page, "Source", `${source}message Line { Money a = 1; Rate b = 2; }\nmessage Note {}`);
  await copyOutput(page);
  await expect(page.locator(".notice[role=alert]").last()).toContainText(
    /Copied Cart.json. "Money" and 1 more were not found.*any value/,
  );
  await button(page, "Show problems").click();
  await expect(page.getByRole("list", { name: "Problems" })).toContainText("money.proto");
  await lines(page, "Source").getByText("Note").click();
  await copyOutput(page);
  await expect(page.getByText("Copied Note.json.", { exact: true })).toBeVisible();

  await paste(page, "Source", { type: "object", properties: { price: { $ref: "money.json" } } });
  await copyOutput(page);
  await expect(page.locator(".notice[role=alert]").last()).toContainText('"money.json" was not found');
});

test("a toggle says how many places it changed, and leads to those off screen", { tag: "@main" }, async ({
  page,
}) => {
  const field = (index) => `  string ${index % 70 === 69 ? "far_" : "plain"}${index} = ${index + 1};\n`;
  await paste(
    page,
    "Source",
    `syntax = "proto3";\nmessage Long {\n${Array.from({ length: 210 }, (_, index) => field(index)).join("")}}`,
  );
  await expect(lines(page, "Output")).toContainText("plain0");
  const said = (text) => expect(pane(page, "Output").getByText(text, { exact: true })).toBeVisible();
  await toggle(page, "json_fieldnames").check();
  await said("3 changes");
  await expect(lines(page, "Output")).not.toContainText("far69");
  await button(page, "Next change").click();
  await said("1 of 3 changes");
  await expect(lines(page, "Output")).toContainText("far69");
  await button(page, "Previous change").click();
  await expect(lines(page, "Output")).toContainText("far209");
  await toggle(page, "enums_trim_prefix").check();
  await said("No change");
  await lines(page, "Source").click();
  await page.keyboard.type(" ");
  await expect(pane(page, "Output")).not.toContainText("No change");
});
