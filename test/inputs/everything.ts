/** A message with every kind of field, direct and mutual recursion included. */
export const EVERYTHING = `syntax = "proto3";
package lab.v1;
import "google/protobuf/duration.proto";
import "google/protobuf/empty.proto";
import "google/protobuf/field_mask.proto";
import "google/protobuf/struct.proto";
import "google/protobuf/timestamp.proto";
import "google/protobuf/wrappers.proto";

// A reading.
message Reading {
  reserved 90 to 99;
  reserved "old_name";
  sint32 small_signed = 1; // Trailing.
  fixed32 small_fixed = 2;
  sint64 big_signed = 3;
  uint64 big_unsigned = 4;
  sfixed64 big_fixed = 5;
  float ratio = 6;
  double precise = 7;
  bool is_on = 8;
  optional string note_text = 9 [json_name = "Note"];
  bytes raw_data = 10 [deprecated = true];
  Unit unit = 11;
  Reading previous = 12;
  Probe probe = 13;
  repeated uint32 counts = 14;
  repeated Unit units = 15;
  repeated Probe probes = 16;
  map<sint64, string> by_big = 17;
  map<uint32, Unit> by_small = 18;
  map<bool, Probe> by_flag = 19;
  map<string, google.protobuf.Int64Value> by_name = 20;
  google.protobuf.Timestamp taken_at = 21;
  google.protobuf.Duration took = 22;
  google.protobuf.FieldMask mask = 23;
  google.protobuf.Struct extra = 24;
  google.protobuf.ListValue list = 25;
  google.protobuf.Empty nothing = 26;
  google.protobuf.FloatValue boxed_float = 27;
  google.protobuf.BytesValue boxed_bytes = 28;
  oneof result {
    google.protobuf.Value any_result = 30;
    google.protobuf.NullValue no_result = 31;
    int32 code_result = 32;
  }
  oneof origin {
    string origin_name = 33;
    Probe origin_probe = 34;
  }
  enum Unit {
    option allow_alias = true;
    UNIT_UNSPECIFIED = 0;
    UNIT_METRE = 5;
    UNIT_METER = 5;
    UNIT_BELOW = -2;
  }
}

message Probe {
  string serial_number = 1;
  Reading last = 2;
}
`;
