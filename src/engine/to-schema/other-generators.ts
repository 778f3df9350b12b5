import type { Diagnostic, Span } from "../diagnostic.ts";
import type { Options } from "../proto/literal.ts";
import { type Declaration, type ProtoFile, typesIn } from "../proto/model.ts";
import { fullNamesFor } from "../proto/names.ts";
import { HIDING } from "./directives.ts";

const OPTIONS = [
  /^grpc\.gateway\.protoc_gen_(openapiv2|swagger)\.options\.openapiv2_(schema|field|enum)$/,
  /^(gnostic\.)?openapi\.v3\.(schema|property)$/,
  /^google\.api\.(field|message|enum|value)_visibility$/,
  /^pubg\.jsonschema\.\w+$/,
];

const MESSAGE =
  "This is meant for another generator and is not applied, so that generator's schema may differ from this one.";

/** A note at each option or directive that would change another generator's schema. */
export function noteOtherGenerators(file: ProtoFile): Diagnostic[] {
  if (file.builtin) return [];
  const declarations = typesIn(file).flatMap((type): Declaration[] => [
    type,
    ...(type.kind === "message" ? type.fields : type.values),
  ]);
  // Comments are cut from the text on first use, which most of a large file never comes to.
  const mayHide = file.text?.includes("jsonschema:") ?? true;
  const spans = [
    ...[file, ...declarations]
      .filter(({ options }) => options.size > 0)
      .flatMap(({ options }) => foreignOptions(options, file.package)),
    ...(mayHide ? declarations.filter(isHidden).map(({ nameSpan }) => nameSpan) : []),
  ];
  return spans
    .sort((a, b) => (a?.start ?? 0) - (b?.start ?? 0))
    .map((span) => ({ severity: "note", code: "other-generator", message: MESSAGE, file: file.path, span }));
}

/** Without its import, an option's name is still as it was written. */
function foreignOptions(options: Options, scope: string): (Span | undefined)[] {
  const isForeign = (key: string) =>
    key[0] === "(" &&
    fullNamesFor(key.slice(1, -1), scope).some((name) => OPTIONS.some((known) => known.test(name)));
  return [...options].filter(([key]) => isForeign(key)).map(([, [value]]) => value?.nameSpan);
}

function isHidden({ comments }: Declaration): boolean {
  return HIDING.test(comments.leading) || HIDING.test(comments.trailing);
}
