export const ruleSource = (body, packageName = "p") => `syntax = "proto3";
package ${packageName};
import "buf/validate/validate.proto";
import "google/protobuf/any.proto";
import "google/protobuf/duration.proto";
import "google/protobuf/empty.proto";
import "google/protobuf/wrappers.proto";
message M { ${body} }
message Inner { string s = 1 [(buf.validate.field).string.min_len = 1]; }
enum E { E_ZERO = 0; E_ONE = 1; E_TWO = 2; }
`;

const ABSENT = undefined;

/** One field `f` with values that pass, values that fail, and other spellings whose verdict the judge gives. */
function field(type, rules, passing, failing, lenient = []) {
  const payloads = (values) => values.map((f) => (f === ABSENT ? {} : { f }));
  return {
    body: `${type} f = 1 [(buf.validate.field) = {${rules}}];`,
    passing: payloads(passing),
    failing: payloads(failing),
    lenient: payloads(lenient),
  };
}
const string = (rules, ...values) => field("string", `string: {${rules}}`, ...values);
const pattern = (re2, passing, failing) => string(`pattern: ${JSON.stringify(re2)}`, passing, failing);
const typed = (type, rules, ...values) => field(type, `${type}: {${rules}}`, ...values);
const message = (body, passing, failing) => ({ body, passing, failing, lenient: [] });
const UUID = "3f2b8c1e-7a54-4d09-9b6e-2c8d5e1f0a47";
const EMPTY = { "@type": "type.googleapis.com/google.protobuf.Empty" };
const DURATION = { "@type": "type.googleapis.com/google.protobuf.Duration", value: "1s" };

export const RULE_CASES = [
  string("min_len: 2, max_len: 3", ["ab", "😀😀😀"], ["a", "abcd", ABSENT]),
  string("max_len: 1", ["", ABSENT], ["ab"]),
  string("len: 2", ["ab"], ["a", "abc"]),
  string('const: "a"', ["a"], ["b", ABSENT]),
  string('in: ["a", ""]', ["a", ABSENT], ["b"]),
  string('not_in: ["a", ""]', ["b"], ["a", ABSENT]),
  string(
    'prefix: "a.", suffix: "$z", contains: "(m)", min_len: 12',
    ["a.(m)-----$z"],
    ["ab(m)-----$z", "a.(m)------z", "a.m-------$z"],
  ),
  string('not_contains: "*"', ["a", ABSENT], ["a*"]),
  string("email: true", ["a.b@example.com"], ["nope", "a@", "a@b..c", ABSENT]),
  string("hostname: true", ["example.com", "a"], ["-a.com", "a_b", "a.123", ABSENT]),
  string("ip: true", ["10.0.0.1", "::1"], ["10.0.0", "a"]),
  string("ipv4: true", ["10.0.0.1"], ["::1", "256.0.0.1"]),
  string("ipv6: true", ["2001:db8::1"], ["10.0.0.1"]),
  string("address: true", ["example.com", "::1", "10.0.0.1"], ["a b", "1.2.3"]),
  string("uri: true", ["https://example.com/a?b"], ["/a", "a b", ABSENT]),
  string("uri_ref: true", ["/a", ABSENT], ["a b"]),
  string("uuid: true", [UUID], [`urn:uuid:${UUID}`, "a", ABSENT]),
  string("tuuid: true", [UUID.replaceAll("-", "")], [UUID]),
  string("ulid: true", ["01ARZ3NDEKTSV4RRFFQ69G5FAV"], ["81ARZ3NDEKTSV4RRFFQ69G5FAV"]),
  string("protobuf_fqn: true", ["a.B"], [".a.B"]),
  string("protobuf_dot_fqn: true", [".a.B"], ["a.B"]),
  string("well_known_regex: KNOWN_REGEX_HTTP_HEADER_NAME", [":path", "X-A"], ["a b", ABSENT]),
  string("well_known_regex: KNOWN_REGEX_HTTP_HEADER_VALUE", ["a b\t", ABSENT], ["a\u0001"]),
  string("well_known_regex: KNOWN_REGEX_HTTP_HEADER_NAME, strict: false", ["a b"], ["a\n"]),
  pattern("^[a-z]*$", ["abc", ABSENT], ["A", "a\n"]),
  pattern("(?i)^ab[c-e]é$", ["ABDÉ", "abcé"], ["abfé", ABSENT]),
  pattern("^a(?i:b)c(?i)d$", ["aBcD"], ["aBCd", "Abcd"]),
  pattern("\\Aa\\z", ["a"], ["ab", "a\n"]),
  pattern("^[[:alpha:]_][[:^alpha:]]$", ["a1", "__"], ["ab", "11"]),
  pattern("^(?P<year>\\d{4})-(?<month>\\d\\d)$", ["2024-01"], ["24-01"]),
  pattern("^a.b$", ["a\rb"], ["a\nb"]),
  pattern("(?s)^a.b$", ["a\nb"], ["ab"]),
  pattern("(?m)^b$", ["a\nb\nc"], ["ab"]),
  pattern("^\\s[^\\S]$", [" \t"], ["\u00a0 ", " \v"]),
  pattern("^\\pL\\p{Greek}\\P{N}$", ["éαx"], ["éax", "éα1"]),
  pattern("^\\Qa.b\\E\\-\\_\\x{41}\\101{,}[]a-]$", ["a.b-_AA{,}]", "a.b-_AA{,}-"], ["axb-_AA{,}]"]),
  typed(
    "bytes",
    "min_len: 2, max_len: 4",
    ["YWI=", "YWJjZA=="],
    ["YQ==", "YWJjZGU=", ABSENT],
    ["YWI", "YQ", "YWJjZA", "YWJjZGU"],
  ),
  typed("bytes", 'in: ["\\377\\377"]', ["//8="], ["YQ==", ABSENT], ["__8"]),
  typed("bytes", 'not_in: ["a"]', ["Yg==", ABSENT], ["YQ=="], ["YQ"]),
  typed("bytes", "ipv4: true", ["AQIDBA=="], ["AQID", ABSENT]),
  typed("bool", "const: true", [true], [false, ABSENT]),
  typed("int32", "gt: 0, lte: 10", [1, 10], [0, 11, ABSENT], ["10", "11", "0"]),
  typed("int32", "gte: 10, lt: -5", [10, -6], [9, -5, ABSENT], ["-6", "-5"]),
  typed("uint32", "lt: 5", [4, ABSENT], [5]),
  typed("sint32", "in: [1, -2]", [1, -2], [2, ABSENT], ["-2", "2"]),
  typed("fixed32", "not_in: [0, 7]", [1], [7, ABSENT], ["7", "8"]),
  typed("sfixed32", "const: 4", [4], [5]),
  typed(
    "int64",
    "gte: -9007199254740993, lt: 9223372036854775807",
    ["-9007199254740993", ABSENT],
    ["-9007199254740994", "9223372036854775807"],
    [5],
  ),
  typed("uint64", "gt: 100, lt: 10", ["101", "9", "18446744073709551615"], ["100", "10"], [101, 50]),
  typed("sint64", "in: [5]", ["5"], ["6"], [5, 6]),
  typed("fixed64", "not_in: [5]", ["6"], ["5"], [5, 6]),
  typed("sfixed64", "lte: -1", ["-1"], ["0", ABSENT]),
  typed(
    "double",
    "gt: 0, lt: 0.5",
    [0.25],
    [0, 0.5, ABSENT],
    ["NaN", "Infinity", "0.25", "0.5", "0.0", "-0.1", "0.4999"],
  ),
  typed("double", "gte: 1, lte: -1", [1, -1], [0.5], ["Infinity", "-Infinity", "NaN"]),
  typed("double", "gte: 0, finite: true", [0, ABSENT], [-1], ["Infinity", "NaN"]),
  typed("float", "in: [0.5, 2]", [0.5], [1], ["NaN"]),
  typed("float", "not_in: [0.5], lt: inf", [1], [0.5], ["Infinity", "-Infinity"]),
  field("E", "enum: {const: 1}", ["E_ONE", 1], ["E_TWO", ABSENT]),
  field("E", "enum: {in: [0, 2]}", ["E_TWO", ABSENT], ["E_ONE", 1], [9]),
  field("E", "enum: {not_in: [0]}", ["E_ONE"], ["E_ZERO", 0, ABSENT], [9]),
  field("E", "enum: {defined_only: true}", [2, ABSENT], [9]),
  field(
    "repeated int32",
    "repeated: {min_items: 2, max_items: 3, unique: true}",
    [[1, 2]],
    [[1], [1, 1], [1, 2, 3, 4], ABSENT],
  ),
  field("repeated string", "repeated: {items: {string: {min_len: 2}}}", [["ab"], ABSENT], [["a"], [""]]),
  field(
    "repeated string",
    "repeated: {items: {ignore: IGNORE_IF_ZERO_VALUE, string: {min_len: 2}}}",
    [[""]],
    [["a"]],
  ),
  field("repeated Inner", "repeated: {items: {ignore: IGNORE_ALWAYS}, max_items: 1}", [[{}]], [[{}, {}]]),
  field(
    "map<string, int32>",
    "map: {min_pairs: 1, max_pairs: 1, keys: {string: {min_len: 2}}, values: {int32: {gt: 0}}}",
    [{ ab: 1 }],
    [{ a: 1 }, { ab: 0 }, { ab: 1, cd: 1 }, ABSENT],
  ),
  field("map<int64, bool>", "map: {keys: {int64: {gt: 5}}}", [{ 6: true }], [{ 5: true }]),
  field("google.protobuf.StringValue", "string: {min_len: 2}", ["ab", ABSENT], ["a", ""]),
  field("google.protobuf.Int64Value", "required: true, int64: {lt: 5}", ["0"], ["5", ABSENT]),
  field("google.protobuf.Any", `any: {in: ["${EMPTY["@type"]}"]}`, [EMPTY, ABSENT], [DURATION]),
  field("google.protobuf.Any", `any: {not_in: ["${EMPTY["@type"]}"]}`, [DURATION], [EMPTY]),
  field("string", "required: true", ["a"], ["", ABSENT]),
  field("bytes", "required: true", ["YQ=="], ["", ABSENT]),
  field("bool", "required: true", [true], [false, ABSENT]),
  field("int32", "required: true", [-1], [0, ABSENT], ["0", "1"]),
  field("uint64", "required: true", ["1"], ["0", ABSENT], [0]),
  field("double", "required: true", [0.1], [0, ABSENT], ["0.0", "NaN"]),
  field("E", "required: true", ["E_ONE"], ["E_ZERO", 0, ABSENT]),
  field("repeated bool", "required: true", [[false]], [[], ABSENT]),
  field("map<bool, bool>", "required: true", [{ false: false }], [{}, ABSENT]),
  field("Inner", "required: true", [{ s: "a" }], [{}, ABSENT]),
  field("optional int32", "required: true", [0], [ABSENT]),
  field("optional string", "string: {min_len: 1}", ["a", ABSENT], [""]),
  field("string", "ignore: IGNORE_IF_ZERO_VALUE, string: {email: true}", ["", ABSENT], ["a"]),
  field("int64", "ignore: IGNORE_IF_ZERO_VALUE, int64: {gt: 5}", ["0", "6", ABSENT], ["5"], [0]),
  field("optional string", "ignore: IGNORE_IF_ZERO_VALUE, string: {min_len: 1}", [ABSENT], [""]),
  field("repeated bool", "ignore: IGNORE_IF_ZERO_VALUE, repeated: {min_items: 2}", [[], ABSENT], [[true]]),
  field("string", "ignore: IGNORE_ALWAYS, required: true, string: {min_len: 2}", ["a", ABSENT], []),
  message(
    "Inner a = 1 [(buf.validate.field).ignore = IGNORE_ALWAYS]; Inner b = 2;",
    [{ a: {} }],
    [{ b: {} }],
  ),
  message(
    "oneof o { option (buf.validate.oneof).required = true; int32 a = 1; M b = 2; }",
    [{ a: 0 }, { b: { a: 1 } }],
    [{}, { b: {} }],
  ),
  message(
    "oneof o { M a = 1; string b = 2 [(buf.validate.field).string.min_len = 1]; }",
    [{}, { b: "x" }],
    [{ b: "" }],
  ),
  message(
    'option (buf.validate.message).oneof = {fields: ["a", "b"], required: true}; string a = 1 [(buf.validate.field).string.min_len = 2]; repeated int32 b = 2;',
    [
      { a: "xy", b: [] },
      { a: "", b: [1] },
    ],
    [{}, { a: "xy", b: [1] }, { a: "x" }],
  ),
];
