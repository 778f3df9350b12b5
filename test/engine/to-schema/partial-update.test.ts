import { expect, test } from "vitest";
import { ajvFor, convert, PROTO3, protoFor, validatorOf } from "../../support/engine.ts";
import { readCase } from "../../support/files.ts";

const LAMP = readCase("to-schema/partial-update/lamp.proto");

test.each(["target=tool", "json_fieldnames"])(
  "partial-update: under %s only an update may leave the room out",
  async (list) => {
    const { texts } = await convert(LAMP, list);
    const payload = JSON.parse(readCase("to-schema/partial-update/p.json"));
    const accepts = (name, value) => ajvFor(texts[`${name}.json`])(value);
    expect(accepts("UpdateLampRequest", payload)).toBe(true);
    expect(accepts("UpdateLampRequest", { updateMask: "room" })).toBe(false);
    expect(accepts("CreateLampRequest", { lamp: payload.lamp })).toBe(false);
    expect(accepts("Lamp", payload.lamp)).toBe(false);
  },
);

const REQUIRED = "[(google.api.field_behavior) = REQUIRED]";
const source = (
  request,
  mask,
) => `${PROTO3}import "google/api/field_behavior.proto"; import "google/protobuf/field_mask.proto";
  message ${request} { Shop shop = 1; Options options = 2; google.protobuf.FieldMask ${mask} = 3; }
  message Shop { Address address = 1; repeated Address branches = 2; }
  message Address { string city = 1 ${REQUIRED}; }
  message Options { string reason = 1 ${REQUIRED}; }`;

test.each([
  { request: "UpdateShopRequest", mask: "field_mask", payload: { shop: { address: {} } }, isValid: true },
  { request: "ChangeShop", mask: "update_mask", payload: { shop: { address: {} } }, isValid: true },
  {
    request: "UpdateShopRequest",
    mask: "update_mask",
    payload: { shop: { branches: [{}] } },
    isValid: false,
  },
  { request: "UpdateShopRequest", mask: "update_mask", payload: { options: {} }, isValid: false },
  { request: "UpdateShopRequest", mask: "read_mask", payload: { shop: { address: {} } }, isValid: false },
  { request: "CreateShopRequest", mask: "mask", payload: { shop: { address: {} } }, isValid: false },
])("$request with $mask takes $payload: $isValid", async ({ request, mask, payload, isValid }) => {
  expect((await validatorOf(source(request, mask)))(payload)).toBe(isValid);
});

test("a resource without REQUIRED fields keeps its one definition", async () => {
  const { texts } = await convert(source("UpdateShopRequest", "update_mask").replaceAll(REQUIRED, ""));
  expect(texts["UpdateShopRequest.json"]).not.toContain("partial");
});

test("with annotate, both definitions come back as one message", async () => {
  const { texts } = await convert(LAMP, "annotate,bundle");
  const { text } = await protoFor(texts["bundle.json"]);
  expect(text.match(/^message \w+/gm).sort()).toEqual([
    "message CreateLampRequest",
    "message Lamp",
    "message UpdateLampRequest",
  ]);
  expect(text.match(/ Lamp lamp = 1/g)).toHaveLength(2);
});
