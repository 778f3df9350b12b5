import { expect, test } from "vitest";
import { decodeText, detectAndDecodeText } from "../../../src/library.ts";
import { encode, protoWith } from "../../inputs/legacy-bytes.ts";

test.each([
  ["GBK", "用户名称"],
  ["GBK", "订单编号"],
  ["GBK", "请求参数 类型 描述 请求 页码"],
  ["Big5", "使用者名稱"],
  ["Shift_JIS", "表示する名前"],
  ["EUC-JP", "エラーの内容を返す"],
  ["EUC-KR", "사용자 이름"],
  ["Windows-1251", "Номер заказа"],
  ["KOI8-R", "Номер заказа"],
  ["Windows-1250", "Nazwa użytkownika"],
  ["Windows-1253", "Όνομα χρήστη"],
  ...[
    "Größe ändern",
    "año",
    "città",
    "déjà créé",
    "¿Qué?",
    "Zoë",
    "© 2020",
    "½ × ¼",
    "«s» è già",
    "Crème brûlée, jalapeño, Größe",
  ].map((comment) => ["Windows-1252", comment]),
])("%s is detected from the one comment %s", async (name, comment) => {
  expect(await detectAndDecodeText("a.proto", encode(protoWith(comment), name))).toMatchObject({
    value: protoWith(comment),
    diagnostics: [{ severity: "note", message: expect.stringContaining(name) }],
  });
});

test("decodeText takes an encoding, which leaves UTF-8 alone and warns where it does not fit", () => {
  const bytes = encode("名前", "euc-jp");
  expect(decodeText("a", bytes).value).toBe("Ì¾Á°");
  expect(decodeText("a", bytes, "euc-jp")).toEqual({ value: "名前", diagnostics: [] });
  expect(decodeText("a", Buffer.from("名前"), "euc-jp").value).toBe("名前");
  expect(decodeText("a", Buffer.from("\x1b$BL>A0\x1b(B"), "iso-2022-jp").value).toBe("名前");
  expect(decodeText("a", bytes.subarray(0, 3), "euc-jp").diagnostics).toMatchObject([
    { severity: "warning" },
  ]);
  expect(decodeText("a", bytes, "klingon").diagnostics).toMatchObject([{ severity: "error" }]);
});

test("Korean as Windows saves it has every syllable, and is detected", async () => {
  // The bytes are from Python's cp949 codec.
  const read = (hex) => decodeText("a", Buffer.from(hex, "hex"), "euc-kr").value;
  expect(["8141", "8c63", "c164", "c652", "b0a18c6341"].map(read)).toEqual(["갂", "똠", "햏", "힣", "가똠A"]);
  const bytes = Buffer.concat([Buffer.from("2f2f208c63", "hex"), encode("양꿍 메뉴 목록", "euc-kr")]);
  expect((await detectAndDecodeText("a", bytes)).value).toBe("// 똠양꿍 메뉴 목록");
});
