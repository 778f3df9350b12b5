import { expect, test } from "vitest";
import { compileProto } from "../../../src/engine/index.ts";
import { PROTO3, sources } from "../../support/engine.ts";

const IMPORTS = `${PROTO3}package shop.v1; import "gogoproto/gogo.proto"; import "money/v1/money.proto";`;

async function severities(files) {
  const { diagnostics } = await compileProto(sources(files));
  const imports = diagnostics.filter(({ code }) => code === "missing-import");
  return Object.fromEntries(imports.map(({ message, severity }) => [message.split('"')[1], severity]));
}

test.each([
  { use: "message M { int32 n = 1 [(gogoproto.nullable) = false]; }", gogo: "note", money: "note" },
  { use: "message M {} service S { rpc Pay(M) returns (money.v1.Receipt); }", gogo: "note", money: "note" },
  { use: "message M { money.v1.Money total = 1; }", gogo: "note", money: "warning" },
  { use: "message M { map<string, Money> totals = 1; }", gogo: "warning", money: "warning" },
])("a missing import is a warning only if a field may need it: $use", async ({ use, gogo, money }) => {
  expect(await severities(IMPORTS + use)).toEqual({
    "gogoproto/gogo.proto": gogo,
    "money/v1/money.proto": money,
  });
});

test("a missing public import is needed by a field in another file", async () => {
  const files = {
    "a.proto": `${PROTO3}import "b.proto"; message A { Gone gone = 1; }`,
    "b.proto": `${PROTO3}import public "gone.proto";`,
  };
  expect(await severities(files)).toEqual({ "gone.proto": "warning" });
});

test("a misspelt built-in import stays a warning", async () => {
  expect(await severities(`${PROTO3}import "google/protobuf/timestamps.proto";`)).toEqual({
    "google/protobuf/timestamps.proto": "warning",
  });
});
