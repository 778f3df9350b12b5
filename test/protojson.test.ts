import { create, equals, fromBinary, fromJson, ScalarType, toJson } from "@bufbuild/protobuf";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ACCEPTS, asFile, checkerOf, must, PRINTS, validatorOf } from "./engine.ts";
import { EVERYTHING } from "./everything.ts";
import { registryOf } from "./judges.ts";

const reading = (await registryOf({ "a.proto": EVERYTHING })).getMessage("lab.v1.Reading");

function scalar(type) {
  const name = ScalarType[type];
  const isUnsigned = /^(U|FIXED)/.test(name);
  if (name.endsWith("64"))
    return isUnsigned ? fc.bigInt(0n, 2n ** 64n - 1n) : fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
  if (name.endsWith("32")) return isUnsigned ? fc.integer({ min: 0, max: 2 ** 32 - 1 }) : fc.integer();
  const finite = { noNaN: true, noDefaultInfinity: true };
  // JSON text cannot tell -0 from 0.
  const numbers = {
    FLOAT: fc.float(finite).map((n) => n || 0),
    DOUBLE: fc.double(finite).map((n) => n || 0),
  };
  return { ...numbers, BOOL: fc.boolean(), STRING: fc.string({ unit: "grapheme" }), BYTES: fc.uint8Array() }[
    name
  ];
}

const plainJson = fc.oneof(
  fc.constant(null),
  fc.boolean(),
  fc.integer(),
  fc.string(),
  fc.constant([null, { a: 1 }]),
);
const nanos = fc.nat(999_999_999);

function message(type, depth) {
  const made = (arbitrary) => arbitrary.map((init) => create(type, init));
  const parsed = (arbitrary) => arbitrary.map((json) => fromJson(type, json));
  const special = {
    Timestamp: () => made(fc.record({ seconds: fc.bigInt(-62135596800n, 253402300799n), nanos })),
    Duration: () =>
      made(
        fc
          .tuple(fc.bigInt(-315576000000n, 315576000000n), nanos)
          .map(([seconds, n]) => ({ seconds, nanos: seconds < 0n ? -n || 0 : n })),
      ),
    FieldMask: () => made(fc.record({ paths: fc.subarray(["a", "user_name", "a.zip_code2"]) })),
    Struct: () => fc.dictionary(fc.constantFrom("a", "b"), plainJson, { noNullPrototype: true }),
    ListValue: () => parsed(fc.array(plainJson)),
    Value: () => parsed(plainJson),
  }[type.name];
  if (special) return special();
  const value = (field) =>
    field.message
      ? message(field.message, depth + 1)
      : field.enum
        ? fc.constantFrom(...field.enum.values.map(({ number }) => number))
        : scalar(field.scalar);
  const isWithinDepth = (field) => depth < 2 || !field.message?.typeName.startsWith("lab");
  const members = type.members.filter(isWithinDepth).map((member) => {
    if (member.kind === "oneof")
      return [
        member.localName,
        fc.oneof(
          ...member.fields
            .filter(isWithinDepth)
            .map((field) => fc.record({ case: fc.constant(field.localName), value: value(field) })),
        ),
      ];
    if (member.fieldKind === "list") return [member.localName, fc.array(value(member), { maxLength: 2 })];
    if (member.fieldKind === "map")
      return [
        member.localName,
        fc.dictionary(
          member.mapKey === ScalarType.STRING
            ? fc.constantFrom("", "é", "a b")
            : scalar(member.mapKey).map(String),
          value(member),
          { maxKeys: 2 },
        ),
      ];
    return [
      member.localName,
      /^(Float|Bytes)Value$/.test(member.message?.name)
        ? scalar(member.message.fields[0].scalar)
        : value(member),
    ];
  });
  return made(fc.record(Object.fromEntries(members), { requiredKeys: [] }));
}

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

/** Where @bufbuild/protobuf is known to depart from ProtoJSON. */
function isSlip(field, value) {
  if (field.message?.name === "FieldMask") return typeof value === "string" && /^\d|[^\w,.]/.test(value);
  // It lets a null fill a oneof, unless the member is a scalar.
  if (value === null && field.oneof && field.message?.name === "Probe") return true;
  if (value === "1e3" && /64/.test(ScalarType[field.scalar] ?? field.message?.name)) return true;
  return (field.scalar === ScalarType.BYTES || field.message?.name === "BytesValue") && value === "-1";
}

test.each(["2020-12", "draft-07"])(
  "mutated payloads get protobuf's verdict under “What protobuf accepts”, %s",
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

test("our wire bytes are the same message to another runtime, and decode again", async () => {
  const checker = await checkerOf(EVERYTHING, PRINTS);
  await fc.assert(
    fc.asyncProperty(message(reading, 0), async (value) => {
      const { wire, protobuf } = await checker.check(asFile(toJson(reading, value)));
      expect(protobuf).toEqual({ parses: true });
      const decoded = fromBinary(reading, Buffer.from(wire.hex, "hex"));
      expect(toJson(reading, decoded)).toEqual(toJson(reading, value));
      expect(equals(reading, fromJson(reading, JSON.parse(must(checker.decode(wire.hex)))), decoded)).toBe(
        true,
      );
    }),
    { seed: 1, numRuns: 150 },
  );
});
