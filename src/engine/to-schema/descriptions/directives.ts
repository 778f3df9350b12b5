// What comments say to other programs, and not to their readers.

/** How buf's own JSON Schema plugin is told to leave a field out. It looks anywhere in the comment. */
export const HIDING = /(?<!\S)jsonschema:(?:ignore|hide)(?!\S)/;

const MARKER_NAMES =
  "kubebuilder|k8s|cue-gen|genclient|protoc-gen-crd|operator-sdk|protobuf|optional|required|nullable|default|enum|union(?:Discriminator|Member)?";

/** These run to the end of a line that they start. */
const LINES = [
  /(?:buf:lint:|protolint:|clang-format |NOLINT).*/,
  new RegExp(`\\+(?:${MARKER_NAMES})(?:[:=.]\\S.*)?`),
  // Any other Kubernetes marker, such as +listType=map. Prose has spaces.
  /\+[a-z][\w.-]{2,}[:=]\S+/,
  /\$hide_from_docs/,
];

/** These may also stand beside prose. */
const PARTS = [
  HIDING,
  /(?<!\S)@(?:gotags?|inject_tags?):.*/,
  /\(--[\s\S]*?--\)/,
  // Envoy's, which may hold brackets of their own. A Markdown link is none.
  /\[#[a-z][a-z-]*:[^[\]]*(?:\[[^[\]]*\][^[\]]*)*\](?!\()/,
  // Istio's wrapping for its markers.
  /<!-- [a-z ]+ generation tags[^<]*?-->/,
];

const either = (patterns: RegExp[]) => patterns.map(({ source }) => source).join("|");
const PART = new RegExp(`(?:${either(PARTS)})[ \\t]*`, "g");
const LINE = new RegExp(`^[ \\t]*(?:${either(LINES)}|\\0+)[ \\t\\r]*$\\n?`, "gm");
/** Every pattern above holds one of these. */
const SIGN = /lint:|clang-format|NOLINT|\+[a-z]|\$hide|jsonschema:|@[gi]|\(--|\[#|<!--/;

export function mayHoldDirective(comment: string): boolean {
  return SIGN.test(comment);
}

export function withoutDirectives(comment: string): string {
  // A part leaves a mark at first, so that a line with nothing else goes whole and splits no paragraph.
  return comment.replace(PART, "\0").replace(LINE, "").replaceAll("\0", "");
}
