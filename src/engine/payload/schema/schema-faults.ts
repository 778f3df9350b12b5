import type { Diagnostic } from "../../diagnostic.ts";
import { membersAt, stringAt, toValue } from "../../json/tree.ts";
import { type Draft, isForeign, type SchemaDocument } from "../../json-schema/documents.ts";
import { SchemaIndex } from "../../json-schema/schema-index.ts";
import { place } from "../finding.ts";
import { explainErrors } from "./explain.ts";
import { isPattern } from "./keywords.ts";
import { metaSchemasOf } from "./meta-schemas.ts";
import { Validator } from "./validator.ts";

const INVALID = "The schema itself is invalid here.";

/**
 * The errors in a user's schema itself, in the draft that suits it best if it names none. API documents stray from
 * their draft too often to be refused for it, so there a bad keyword only leaves its part of a payload unchecked.
 */
export async function schemaFaults(index: SchemaIndex): Promise<Diagnostic[]> {
  const [main] = index.documents;
  if (!main || isForeign(main)) return [];
  let fewest: Diagnostic[] | undefined;
  for (const draft of main.draft ? [main.draft] : (["2020-12", "07", "04"] as const)) {
    const faults = await faultsIn(main, draft);
    if (!fewest || faults.length < fewest.length) fewest = faults;
    if (faults.length === 0) break;
  }
  return [...(fewest ?? []), ...badPatterns(index)];
}

async function faultsIn({ root, path }: SchemaDocument, draft: Draft): Promise<Diagnostic[]> {
  const metaSchemas = await metaSchemasOf(draft);
  const [meta] = metaSchemas;
  const errors = meta ? new Validator(new SchemaIndex(metaSchemas)).errors(meta.root, toValue(root)) : [];
  return (
    explainErrors(errors)
      // An enum only should have values, and different ones; older meta-schemas demand it.
      .filter(({ keyword, path: at }) => !(at.at(-1) === "enum" && /^(minItems|uniqueItems)$/.test(keyword)))
      .map((found) =>
        place({ ...found, code: "invalid-schema", message: `${INVALID} ${found.message}` }, root, path),
      )
  );
}

function badPatterns(index: SchemaIndex): Diagnostic[] {
  return [...index.schemas].flatMap((node): Diagnostic[] => {
    const keyword = !isPattern(stringAt(node, "pattern") ?? "")
      ? "pattern"
      : [...membersAt(node, "patternProperties").keys()].every(isPattern)
        ? undefined
        : "patternProperties";
    const message = `${INVALID} This is not a regular expression.`;
    return keyword
      ? [{ severity: "error", code: "invalid-schema", message, ...index.placeOf(node, keyword) }]
      : [];
  });
}
