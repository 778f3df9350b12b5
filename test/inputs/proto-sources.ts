// "|" stands for a line break, so that each case fits on a line.
const file = (header) => (body) => `${header}\n${body.replaceAll("|", "\n")}\n`;
const p2 = file('syntax = "proto2";');
const p3 = file('syntax = "proto3";');
const e23 = file('edition = "2023";');
const e24 = file('edition = "2024";');
const OPTION =
  'import "google/protobuf/descriptor.proto";|message O { int32 n = 1; repeated string s = 2; O o = 3; uint64 big = 4; }|extend google.protobuf.FieldOptions { O o = 50000; }|';

/** Sources that protoc rejects. An object holds several files, of which a.proto is compiled. */
export const BROKEN = {
  "missing semicolon": p3("message M {|int32 a = 1|int32 b = 2;|}"),
  "missing brace": p3("message M {|int32 a = 1;"),
  "stray brace": p3("message M {}|}"),
  "missing number": p3("message M {|int32 a;|}"),
  "missing name": p3("message M {|int32 = 1;|}"),
  "misspelt keyword": p3("mesage M {}"),
  "unclosed string": p3('option java_package = "a;|message M {}'),
  "bad escape": p3('option java_package = "\\q";'),
  "short unicode escape": p3('option java_package = "\\u12";'),
  "nested block comment": p3("/* a /* b */|message M {}"),
  "digit starts a name": p3("message 1M {}"),
  "bad octal": p3("message M {|int32 a = 09;|}"),
  "fractional number": p3("message M {|int32 a = 1.5;|}"),
  "non-ASCII name": p3("message Café {}"),
  "unknown syntax": 'syntax = "proto4";\n',
  "unknown edition": 'edition = "1999";\n',
  "late syntax": 'message M {}\nsyntax = "proto3";\n',
  "two packages": p3("package a;|package b;"),
  "number zero": p3("message M {|int32 a = 0;|}"),
  "negative number": p3("message M {|int32 a = -1;|}"),
  "number too large": p3("message M {|int32 a = 536870912;|}"),
  "number beyond int32": p3("message M {|int32 a = 99999999999;|}"),
  "duplicate number": p3("message M {|int32 a = 1;|int32 b = 1;|}"),
  "duplicate field": p3("message M {|int32 a = 1;|string a = 2;|}"),
  "duplicate message": p3("message M {}|message M {}"),
  "message and enum of one name": p3("message M {}|enum M { A = 0; }"),
  "field and oneof of one name": p3("message M {|oneof a { int32 b = 1; }|int32 a = 2;|}"),
  "map entry name taken": p3("message M { map<string, int32> foo = 1; message FooEntry {} }"),
  "JSON name clash": p3("message M {|int32 a_b = 1;|int32 aB = 2;|}"),
  "custom JSON name clash": p3('message M {|int32 a = 1 [json_name = "b"];|int32 b = 2;|}'),
  "custom JSON names clash in proto2": p2(
    'message M {|optional int32 a = 1 [json_name = "x"];|optional int32 b = 2 [json_name = "x"];|}',
  ),
  "JSON name in brackets": p3('message M {|int32 a = 1 [json_name = "[a]"];|}'),
  "unknown type": p3("message M {|Nope a = 1;|}"),
  "unknown nested type": p3("message N {}|message M {|N.Nope a = 1;|}"),
  "shadowed package": p3("package a.b;|message X {}|message M {|message a {}|a.b.X x = 1;|}"),
  "enum value as type": p3("enum E { A = 0; }|message M {|.A a = 1;|}"),
  "required in proto3": p3("message M {|required int32 a = 1;|}"),
  "no label in proto2": p2("message M {|int32 a = 1;|}"),
  "label in oneof": p3("message M { oneof o {|repeated int32 a = 1;|} }"),
  "optional in editions": e23("message M {|optional int32 a = 1;|}"),
  "repeated map": p3("message M {|repeated map<string, int32> a = 1;|}"),
  "map in oneof": p3("message M { oneof o {|map<string, int32> a = 1;|} }"),
  "float map key": p3("message M {|map<float, int32> a = 1;|}"),
  "bytes map key": p3("message M {|map<bytes, int32> a = 1;|}"),
  "enum map key": p3("enum E { A = 0; }|message M {|map<E, int32> a = 1;|}"),
  "map of maps": p3("message M {|map<string, map<string, int32>> a = 1;|}"),
  "empty oneof": p3("message M {|oneof o {}|}"),
  "empty enum": p3("enum E {}"),
  "first enum value not zero": p3("enum E {|A = 1;|}"),
  "alias without the option": p3("enum E {|A = 0;|B = 0;|}"),
  "enum values share a scope": p3("enum E { A = 0; }|enum F { A = 0; }"),
  "enum values alike": p3("enum Foo {|FOO_BAR = 0;|BAR = 1;|}"),
  "enum values alike in proto2": p2("enum Foo {|FOO_BAR = 0;|BAR = 1;|}"),
  "enum number too large": p3("enum E {|A = 0;|B = 2147483648;|}"),
  "reserved number used": p3("message M {|reserved 1 to 3;|int32 a = 2;|}"),
  "reserved name used": p3('message M {|reserved "a";|int32 a = 2;|}'),
  "reserved ranges overlap": p3("message M {|reserved 1 to 5;|reserved 5 to 9;|}"),
  "reserved enum number used": p3("enum E {|A = 0;|reserved 1;|B = 1;|}"),
  "reserved name unquoted": p3("message M {|reserved a;|}"),
  "reserved name quoted in editions": e23('message M {|reserved "a";|}'),
  "default in proto3": p3("message M {|int32 a = 1 [default = 1];|}"),
  "default of the wrong type": p2('message M {|optional int32 a = 1 [default = "x"];|}'),
  "default out of range": p2("message M {|optional uint32 a = 1 [default = -1];|}"),
  "default enum value unknown": p2("enum E { A = 0; }|message M {|optional E e = 1 [default = B];|}"),
  "default on a list": p2("message M {|repeated int32 a = 1 [default = 1];|}"),
  "default on a message": p2("message M {|optional M a = 1 [default = 1];|}"),
  "unknown file option": p3('option java_pakage = "a";'),
  "unknown field option": p3("message M {|int32 a = 1 [depreciated = true];|}"),
  "option of the wrong type": p3("option java_package = 1;"),
  "option set twice": p3('option go_package = "a";|option go_package = "b";'),
  "unknown custom option": p3("message M {|int32 a = 1 [(nope) = 1];|}"),
  "unknown field in a custom option": p3(`${OPTION}message M {|int32 a = 1 [(o).nope = 1];|}`),
  "custom option out of range": p3(`${OPTION}message M {|int32 a = 1 [(o).n = 2147483648];|}`),
  "packed string": p3("message M {|repeated string a = 1 [packed = true];|}"),
  "group in proto3": p3("message M {|optional group G = 1 {}|}"),
  "lower-case group": p2("message M {|optional group g = 1 {}|}"),
  "extension range in proto3": p3("message M {|extensions 10 to 20;|}"),
  "extension outside the range": p2("message M { extensions 10 to 20; }|extend M {|optional int32 a = 21;|}"),
  "extension number twice": p2(
    "message M { extensions 10 to 20; }|extend M {|optional int32 a = 10;|optional int32 b = 10;|}",
  ),
  "required extension": p2("message M { extensions 10; }|extend M {|required int32 a = 10;|}"),
  "rpc with an enum": p3("enum E { A = 0; }|service S {|rpc R(E) returns (E);|}"),
  "duplicate rpc": p3("message M {}|service S {|rpc R(M) returns (M);|rpc R(M) returns (M);|}"),
  "unknown feature value": e23("option features.enum_type = AJAR;"),
  "implicit message field": e23("message M {|M m = 1 [features.field_presence = IMPLICIT];|}"),
  "naming style in 2024": e24("message M {|int32 fooBar = 1;|}"),
  "imported twice": { "a.proto": p3('import "b.proto";|import "b.proto";'), "b.proto": p3("") },
  "import cycle": { "a.proto": p3('import "b.proto";'), "b.proto": p3('import "a.proto";') },
  "import of an import": {
    "a.proto": p3('import "b.proto";|message M {|C c = 1;|}'),
    "b.proto": p3('import "c.proto";'),
    "c.proto": p3("message C {}"),
  },
  "closed enum in proto3": {
    "a.proto": p3('import "b.proto";|message M {|E e = 1;|}'),
    "b.proto": p2("enum E { A = 0; }"),
  },
  "local type from another file": {
    "a.proto": e24('import "b.proto";|message M {|L l = 1;|}'),
    "b.proto": e24("local message L {}"),
  },
};

/** Sources that protoc rejects without naming a line, or on another than the fault's. */
export const BROKEN_ELSEWHERE = {
  "number kept by protobuf": p3("message M {|int32 a = 19000;|}"),
  "unused allow_alias": p3("enum E {|option allow_alias = true;|A = 0;|}"),
  "features in proto3": p3("option features.field_presence = IMPLICIT;"),
  "unclosed comment": p3("/* a|message M {}"),
  "32 levels of messages": p3(`${"message M {".repeat(32)}${"}".repeat(32)}`),
};

/** Sources that look wrong and that protoc accepts. */
export const ODD = {
  "keywords as names": p3(
    "message message { int32 option = 1; string syntax = 2; .message enum = 3; bool map = 4; }",
  ),
  "a type called map": p3("message map {}|message M { map m = 1; map<string, map> n = 2; }"),
  "empty statements": p3(";;message M { ; int32 a = 1;; };|enum E { ; A = 0;; }"),
  "hex and octal numbers": p3("message M { int32 a = 0x10; int32 b = 017; }"),
  "largest number": p3("message M { int32 a = 536870911; }"),
  "negative enum values": p3("enum E { A = 0; B = -2147483648; C = -0x1; }"),
  "joined strings": "syntax = 'pro' \"to3\";\nmessage M { int32 a = 1 [json_name = 'x' \"y\"]; }\n",
  "every escape": p3(
    'message M { int32 a = 1 [json_name = "\\a\\b\\f\\n\\r\\t\\v\\\\\\?\\\'\\"\\101\\x41\\u00e9\\U0001F600\\ud83d\\ude00\\303\\251"]; }',
  ),
  "spaces in a type's name": p3("package a . b;|message M { . a . b . M m = 1; }"),
  "comments between tokens": p3("message /* a */ M // b|{ int32 /* c */ a /* d */ = /* e */ 1 /* f */ ; }"),
  "every kind of comment": p3(
    "// detached||// leading|message M { // trailing|// also leading|int32 a = 1; /* t */|// l|int32 b = 2;|// trails b||/* d */|/** l| * two| */|int32 c = 3; /* neither */ int32 d = 4;|// last|}|// after||enum E {|// l|A = 0; // t|// l|||B = 1;|}",
  ),
  "package after its messages": p3("message M { p.M m = 1; }|package p;"),
  "a field named like its type": p3("message T {}|message M { T T = 1; }"),
  "innermost scope wins": p3("message A {}|message M { message A {} A a = 1; .A b = 2; }"),
  "underscores and digits in JSON names": p3(
    "message M { int32 _a = 1; int32 b__c = 2; int32 d_1e = 3; int32 F_g_ = 4; }",
  ),
  "names of Object's members": p3("message constructor { int32 __proto__ = 1; constructor toString = 2; }"),
  groups: p2(
    "message M {|// l|repeated group Item = 1 { // t|optional int32 a = 2; }|oneof o { group Two = 3 {} } }",
  ),
  "odd defaults": p2(
    'message M { optional double a = 1 [default = -inf]; optional float b = 2 [default = nan]; optional bytes c = 3 [default = "\\377"]; optional uint64 d = 4 [default = 0xFFFFFFFFFFFFFFFF]; optional double e = 5 [default = 1]; }',
  ),
  "JSON names clash in proto2": p2("message M { optional int32 a_b = 1; optional int32 aB = 2; }"),
  extensions: p2(
    "message M { extensions 10, 20 to max; extend M { optional M self = 10; } }|extend M { repeated string s = 536870911; }",
  ),
  "option literals": p3(
    `${OPTION}message M { int32 a = 1 [(o) = { n: -0x1, s: ["a", 'b' "c"]; s: [] o < o { big: 18446744073709551615 } > }]; int32 b = 2 [(o).o.n = 1, (.o).s = "x", (o).s = "y"]; }`,
  ),
  streams: p3(
    "message stream {}|service S { rpc A(stream .stream) returns (.stream) {} rpc B(.stream) returns (stream .stream) { option deprecated = true; }; }",
  ),
  "reserved to max": p3(
    'message M { reserved 5 to max, 1; reserved "a", "b"; }|enum E { A = 0; reserved -5 to -1, 9 to max; }',
  ),
  "edition 2023": e23(
    "option features.field_presence = IMPLICIT;|enum E { option features.enum_type = CLOSED; A = 1; }|message M { reserved x; E e = 1 [features.field_presence = EXPLICIT]; M m = 2 [features.message_encoding = DELIMITED]; }",
  ),
  "edition 2024": e24(
    "export message M { local enum E { E_A = 0; } E e = 1; }|message export { option features.enforce_naming_style = STYLE_LEGACY; }",
  ),
  "31 levels of messages": p3(`${"message M {".repeat(31)}${"}".repeat(31)}`),
  "public imports": {
    "a.proto": p3('import "b.proto";|message M { D d = 1; }'),
    "b.proto": p3('import public "c.proto";'),
    "c.proto": p3('import public "d.proto";'),
    "d.proto": p3("message D {}"),
  },
  "a byte-order mark": `\ufeff${p3("message M {}")}`,
};
