import { fromJson, ScalarType, toJson } from "@bufbuild/protobuf";
import fc from "fast-check";
import { expect, test } from "vitest";
import { EVERYTHING } from "../../inputs/everything.ts";
import { message } from "../../inputs/random-message.ts";
import { buf, registryOf } from "../../judges/buf.ts";
import { ACCEPTS, asFile, checkerOf, PRINTS, validatorOf } from "../../support/engine.ts";
import { withFolder } from "../../support/files.ts";

const reading = (await registryOf({ "a.proto": EVERYTHING })).getMessage("lab.v1.Reading");

test.each(["2020-12", "draft-07"])(
  "whatever protobuf prints is valid under “What protobuf prints”, %s",
  async (target) => {
    const validate = await validatorOf(EVERYTHING, `${PRINTS},target=${target}`);
    fc.assert(
      fc.property(message(reading, 0), fc.boolean(), (value, alwaysEmitImplicit) => {
        expect(
          validate(toJson(reading, value, { alwaysEmitImplicit })),
          JSON.stringify(validate.errors),
        ).toBe(true);
      }),
      { seed: 1, numRuns: 300 },
    );
  },
);

const EDGES = [31n, 32n, 63n, 64n].flatMap((bits) => [
  2n ** bits - 1n,
  2n ** bits,
  -(2n ** bits),
  -(2n ** bits) - 1n,
]);
const VALUES = [
  ...[
    null,
    true,
    0,
    1,
    -1,
    5,
    1.5,
    1e20,
    3.4e38,
    3.5e38,
    "abc",
    "1",
    "-1",
    "1e3",
    "NaN",
    "-Infinity",
    "nan",
    [],
    {},
  ],
  ...EDGES.map(String),
  ...EDGES.map(Number).filter(Number.isSafeInteger),
  ...[
    "aGk=",
    "aGk",
    "-_-_",
    "a",
    "not base64!",
    "UNIT_METER",
    "METRE",
    "NULL_VALUE",
    "3s",
    "-1.5s",
    "315576000001s",
    "3m",
    "userName,a.b",
    "user_name",
  ],
  ...[
    "2024-01-15T09:30:00.5+05:30",
    "0000-01-01T00:00:00Z",
    "0001-01-01T00:00:00+01:00",
    "9999-12-31T23:59:59-00:01",
    "9999-12-31T23:59:59+01:00",
    "2024-01-15t09:30:00z",
  ],
  ...[{ serialNumber: "a" }, { serial_number: null }, { serialNumber: "a", serial_number: "a" }, { nope: 1 }],
];

function parses(payload) {
  try {
    fromJson(reading, payload);
    return true;
  } catch {
    return false;
  }
}

/** Where @bufbuild/protobuf departs from ProtoJSON. The last test here has both verdicts on each. */
function isSlip(field, value) {
  if (field.message?.name === "FieldMask") return typeof value === "string" && /^\d|[^\w,.]/.test(value);
  // It lets a null fill a oneof, unless the member is a scalar.
  if (value === null && field.oneof && field.message?.name === "Probe") return true;
  return value === "1e3" && /64/.test(ScalarType[field.scalar] ?? field.message?.name);
}

test.each(["2020-12", "draft-07"])(
  "mutated payloads get protobuf's verdict under “What protobuf accepts”, %s",
  { tags: ["slow"] },
  async (target) => {
    const validate = await validatorOf(EVERYTHING, `${ACCEPTS},target=${target}`);
    const member = fc
      .tuple(
        fc.constantFrom(...reading.fields),
        fc.boolean(),
        fc.constantFrom(...VALUES),
        fc.boolean(),
        fc.constantFrom("true", "x", "-1", "7", ...EDGES.map(String)),
      )
      .filter(([field, , value]) => !isSlip(field, value))
      .map(([field, byJsonName, value, isInside, key]) => [
        byJsonName ? field.jsonName : field.name,
        isInside && field.fieldKind === "list"
          ? [value]
          : isInside && field.fieldKind === "map"
            ? { [key]: value }
            : value,
      ]);
    const accepted = member.filter((entry) => parses(Object.fromEntries([entry])));
    const verdicts = new Set();
    fc.assert(
      fc.property(fc.array(accepted, { maxLength: 4 }), member, (sound, mutated) => {
        const payload = Object.fromEntries([...sound, mutated]);
        verdicts.add(parses(payload));
        expect(validate(payload), JSON.stringify(payload)).toBe(parses(payload));
      }),
      { seed: 1, numRuns: 8000 },
    );
    expect(verdicts.size).toBe(2);
  },
);

test.each([
  // @bufbuild/protobuf checks only that a path has no underscore.
  [{ mask: "1" }, true, false],
  [{ mask: "not base64!" }, true, false],
  // It lets a null fill a oneof, unless the member is a scalar.
  [{ originName: "a", originProbe: null }, false, true],
  // It reads an exponent in a quoted 32-bit integer, but not in a 64-bit one.
  [{ bigSigned: "1e3" }, false, true],
])(
  "on %j @bufbuild/protobuf says %s, and we and buf convert say %s",
  { tags: ["slow"] },
  async (payload, theirs, right) => {
    const { isValid, protobuf } = await (await checkerOf(EVERYTHING, ACCEPTS)).check(asFile(payload));
    const args = ["convert", "a.proto", "--type", "lab.v1.Reading", "--from", "-#format=json"];
    const { status } = await withFolder({ "a.proto": EVERYTHING }, (cwd) =>
      buf(args, { cwd, input: JSON.stringify(payload) }),
    );
    expect([parses(payload), status === 0, isValid, protobuf.parses]).toEqual([theirs, right, right, right]);
  },
);
