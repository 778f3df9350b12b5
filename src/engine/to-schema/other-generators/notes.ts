import type { Diagnostic, Span } from "../../diagnostic.ts";
import type { Options } from "../../proto/literal.ts";
import { type Declaration, type ProtoFile, placeOf, typesIn } from "../../proto/model.ts";
import { HIDING } from "../descriptions/directives.ts";
import { ANNOTATIONS, isOptionOf, isRestricted, VISIBILITY } from "./read.ts";

const NEVER_READ = /^pubg\.jsonschema\.\w+$/;

const NOT_APPLIED = {
  message:
    "This is meant for another generator and is not applied, so that generator's schema may differ from this one.",
};
const OFFERED = {
  message:
    'This option is meant for an OpenAPI generator, and is not applied. Turn on "openapi_annotations" to apply it.',
  fix: { kind: "options", title: "Turn on openapi_annotations", options: { openapi_annotations: true } },
} as const;
const RESTRICTED =
  'This has a visibility restriction, so "openapi_annotations" leaves it out of the schemas.';

/** A note at each option or directive that would change another generator's schema, and at all that one hides. */
export function noteOtherGenerators(file: ProtoFile, readsAnnotations: boolean): Diagnostic[] {
  if (file.builtin) return [];
  const declarations = typesIn(file).flatMap((type): Declaration[] => [
    type,
    ...(type.kind === "message" ? type.fields : type.values),
  ]);
  const spansOf = optionFinder([file, ...declarations], file.package);
  const notes = (spans: (Span | undefined)[], words: Pick<Diagnostic, "message" | "fix">) =>
    spans
      .sort((a, b) => (a?.start ?? 0) - (b?.start ?? 0))
      .map(
        (span): Diagnostic => ({
          severity: "note",
          code: "other-generator",
          ...words,
          file: file.path,
          span,
        }),
      );
  // Comments are cut from the text on first use, which most of a large file never comes to.
  const mayHide = file.text?.includes("jsonschema:") ?? true;
  const hidden = mayHide ? declarations.filter(isHidden).map(({ nameSpan }) => nameSpan) : [];
  const openApi = readsAnnotations
    ? notes(
        declarations.filter(isRestricted).map((declaration) => placeOf(declaration).span),
        { message: RESTRICTED },
      )
    : notes([...spansOf(ANNOTATIONS), ...spansOf(VISIBILITY)], OFFERED);
  return [...openApi, ...notes([...spansOf(NEVER_READ), ...hidden], NOT_APPLIED)];
}

/** A large file sets the same few options thousands of times, so each name is looked at once. */
function optionFinder(
  holders: readonly { options: Options }[],
  scope: string,
): (names: RegExp) => (Span | undefined)[] {
  const keys = new Set<string>();
  for (const { options } of holders) for (const key of options.keys()) keys.add(key);
  return (names) => {
    const wanted = new Set([...keys].filter((key) => isOptionOf(names, key, scope)));
    if (wanted.size === 0) return [];
    return holders.flatMap(({ options }) =>
      [...options].filter(([key]) => wanted.has(key)).map(([, [value]]) => value?.nameSpan),
    );
  };
}

function isHidden({ comments }: Declaration): boolean {
  return HIDING.test(comments.leading) || HIDING.test(comments.trailing);
}
