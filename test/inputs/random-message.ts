import { create, fromJson, ScalarType } from "@bufbuild/protobuf";
import { anyPack, isWrapperDesc } from "@bufbuild/protobuf/wkt";
import fc from "fast-check";

function scalar(type) {
  const name = ScalarType[type];
  const isUnsigned = /^(U|FIXED)/.test(name);
  if (name.endsWith("64"))
    return isUnsigned ? fc.bigInt(0n, 2n ** 64n - 1n) : fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
  if (name.endsWith("32")) return isUnsigned ? fc.integer({ min: 0, max: 2 ** 32 - 1 }) : fc.integer();
  const finite = { noNaN: true, noDefaultInfinity: true };
  const numbers = {
    FLOAT: fc.float(finite),
    DOUBLE: fc.double(finite),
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
const isWrapper = (type) => type !== undefined && isWrapperDesc(type);
const nanos = fc.nat(999_999_999);

/** Any message of a type. `registry` has the types that an Any may hold. */
export function message(type, depth, registry) {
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
    Any: () =>
      fc
        .constantFrom(
          ...[...registry].filter(
            ({ kind, name }) =>
              kind === "message" && (depth < 2 || !/^(Any|Kinds|Reading|Probe)$/.test(name)),
          ),
        )
        .chain((inner) =>
          message(inner, depth + 1, registry).map((value) =>
            anyPack(inner, inner.name === "Struct" ? fromJson(inner, value) : value),
          ),
        ),
    Value: () => parsed(plainJson),
  }[type.name];
  if (special) return special();
  const value = (field) =>
    field.message
      ? message(field.message, depth + 1, registry)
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
      isWrapper(member.message) ? scalar(member.message.fields[0].scalar) : value(member),
    ];
  });
  return made(fc.record(Object.fromEntries(members), { requiredKeys: [] }));
}
