/** What a diagnostic is about. A code keeps its meaning in every later release, and more may be added. */
export type DiagnosticCode =
  OfInput | OfProto | OfToSchema | OfJsonSchema | OfToProto | OfPayload | OfRunning;

/** Files and options. */
type OfInput =
  | "bad-option"
  | "bad-zip"
  | "binary-file"
  | "duplicate-key"
  | "empty-file"
  | "encoding"
  | "markdown-fence"
  | "not-strict-json"
  | "yaml-version"
  | "outside-folders"
  | "syntax"
  | "too-deep"
  | "too-large"
  | "typography"
  | "unknown-option"
  | "unreadable-file";

/** Reading a .proto. */
type OfProto =
  | "bad-descriptors"
  | "buf-workspace"
  | "closed-enum"
  | "default"
  | "duplicate-name"
  | "duplicate-number"
  | "edition"
  | "empty-enum"
  | "empty-oneof"
  | "enum-name-clash"
  | "enum-zero"
  | "extension"
  | "field-number"
  | "group"
  | "implied-import"
  | "import"
  | "import-cycle"
  | "json-name-clash"
  | "label"
  | "map-entry"
  | "map-key"
  | "message-set"
  | "missing-import"
  | "naming-style"
  | "no-syntax"
  | "not-a-message"
  | "not-a-type"
  | "not-exported"
  | "not-imported"
  | "option-target"
  | "option-twice"
  | "option-value"
  | "range"
  | "reserved"
  | "unknown-type"
  | "unresolved-type"
  | "unused-alias";

/** Writing JSON Schema. */
type OfToSchema =
  | "any-unchecked"
  | "bad-extension"
  | "bad-rule"
  | "classic-gap"
  | "debug"
  | "decided-by-target"
  | "definition-name-clash"
  | "example-left-out"
  | "file-name-clash"
  | "no-output"
  | "not-in-classic"
  | "not-in-strict-mode"
  | "option-clash"
  | "other-generator"
  | "output-too-large"
  | "pattern-not-portable"
  | "required-cycle"
  | "rule-not-stated"
  | "trimmed-prefix"
  | "unknown-message"
  | "unsafe-key";

/** Reading JSON Schema. */
type OfJsonSchema =
  | "circular-ref"
  | "ignored-keyword"
  | "inferred-schema"
  | "invalid-schema"
  | "loose-ref"
  | "malformed"
  | "not-a-schema"
  | "several-schemas"
  | "too-intricate"
  | "unreachable-ref";

/** Writing a .proto. */
type OfToProto =
  | "bad-annotation"
  | "bad-output"
  | "constraint-dropped"
  | "declared-twice"
  | "files-joined"
  | "json-changes"
  | "left-out"
  | "name-kept"
  | "name-reused"
  | "narrowed"
  | "number-changed"
  | "number-clash"
  | "operations-left-out"
  | "package-merged"
  | "previous-unused"
  | "untyped"
  | "zero-added";

/** Checking payloads. */
type OfPayload =
  | "bad-bytes"
  | "better-fit"
  | "broken-rule"
  | "cannot-validate"
  | "dropped-value"
  | "first-message"
  | "format"
  | "incomplete"
  | "inexact-number"
  | "invalid-value"
  | "list-of-records"
  | "missing-required"
  | "more-findings"
  | "protobuf-rejects"
  | "sample-invalid"
  | "sample-pruned"
  | "schema-key"
  | "unchecked-key"
  | "unknown-fields"
  | "unusable-rule"
  | "verdicts-differ";

/** The commands and the page. */
type OfRunning =
  | "cannot-serve"
  | "internal"
  | "more-outputs"
  | "not-built"
  | "timeout"
  | "unwritable-file"
  | "usage"
  | "worker-died";
