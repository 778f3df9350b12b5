/** @module-tag protoc */
import { expect, test } from "vitest";
import { compileProto } from "../../../src/engine/index.ts";
import { EVERYTHING } from "../../inputs/everything.ts";
import { describedByProtoc, describedByUs } from "../../judges/descriptors.ts";
import { descriptorSet } from "../../judges/protoc.ts";
import { must, sources } from "../../support/engine.ts";

const PROTO2 = `syntax = "proto2";
package p.q;
import public "google/protobuf/descriptor.proto";
import "google/protobuf/any.proto";
option (note) = { text: "a" "b" kinds: [ONE, 2] [p.q.extra]: -7 by_name { key: "k" value { ratio: 0.1 } } G { on: t } any { [type.googleapis.com/p.q.Note] { text: "in" } } };
message Note {
  optional string text = 1 [default = "é\\n", json_name = "T"];
  repeated Kind kinds = 2 [packed = true, (weights) = 1, (weights) = 18446744073709551615];
  map<string, Note> by_name = 3;
  optional group G = 4 { optional bool on = 5 [default = true]; }
  optional float ratio = 6 [default = -inf];
  optional bytes raw = 7 [default = "\\001'\\xff"];
  optional google.protobuf.Any any = 8;
  optional Kind kind = 9 [default = TWO];
  optional sint64 big = 10 [default = -0x10];
  extensions 100 to max;
  reserved 20 to 29;
}
message Strict { required int32 n = 1; }
enum Kind { ONE = 1 [deprecated = true]; TWO = 2; reserved 5; reserved "OLD"; }
extend Note { optional sint32 extra = 100; }
extend google.protobuf.FileOptions { optional Note note = 5000; }
extend google.protobuf.FieldOptions { repeated fixed64 weights = 5000; }
service S { rpc Both(stream Note) returns (stream Note) { option deprecated = true; } rpc One(Note) returns (Note); }
`;
const EDITIONS = `edition = "2024";
option features.field_presence = IMPLICIT;
message M {
  local enum E { option features.enum_type = OPEN; E_ZERO = 0; }
  M m = 1 [features.message_encoding = DELIMITED];
  map<string, string> by = 2 [features.utf8_validation = NONE];
  int32 n = 3 [features.field_presence = LEGACY_REQUIRED];
}
`;
const OPTIONALS =
  'syntax = "proto3"; message M { optional int32 a = 1; oneof o { int32 b = 2; } optional int32 _c = 3; }';

test.each(Object.entries({ EVERYTHING, PROTO2, EDITIONS, OPTIONALS }))(
  "the descriptor of %s is protoc's",
  async (_, text) => {
    const set = await descriptorSet({ "a.proto": text });
    expect(describedByUs(must(await compileProto(sources(text))), set)).toEqual(
      describedByProtoc(set, "a.proto"),
    );
  },
);
