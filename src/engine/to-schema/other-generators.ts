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
    ...foreignOptions([file, ...declarations], file.package),
    ...(mayHide ? declarations.filter(isHidden).map(({ nameSpan }) => nameSpan) : []),
  ];
  return spans
    .sort((a, b) => (a?.start ?? 0) - (b?.start ?? 0))
    .map((span) => ({ severity: "note", code: "other-generator", message: MESSAGE, file: file.path, span }));
}

/** A large file sets the same few options thousands of times, so each name is looked at once. */
function foreignOptions(holders: readonly { options: Options }[], scope: string): (Span | undefined)[] {
  const keys = new Set<string>();
  for (const { options } of holders) for (const key of options.keys()) keys.add(key);
  const foreign = new Set([...keys].filter((key) => isForeign(key, scope)));
  if (foreign.size === 0) return [];
  return holders.flatMap(({ options }) =>
    [...options].filter(([key]) => foreign.has(key)).map(([, [value]]) => value?.nameSpan),
  );
}

/** Without its import, an option's name is still as it was written. */
function isForeign(key: string, scope: string): boolean {
  return (
    key[0] === "(" &&
    fullNamesFor(key.slice(1, -1), scope).some((name) => OPTIONS.some((known) => known.test(name)))
  );
}

function isHidden({ comments }: Declaration): boolean {
  return HIDING.test(comments.leading) || HIDING.test(comments.trailing);
}
