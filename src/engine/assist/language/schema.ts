import { child, type JsonNode, spanOf, stringAt } from "../../json/tree.ts";
import { openSchema, type SchemaFiles } from "../../json-schema/open.ts";
import { REF_KEYWORDS, type SchemaIndex } from "../../json-schema/schema-index.ts";
import { covers, type DocumentSymbol, type LanguageService, type Lookup } from "./service.ts";

/** Follows the references of a schema or an API document, and lists its definitions. */
export async function schemaService(files: SchemaFiles): Promise<LanguageService | undefined> {
  const { value: index } = await openSchema(files, "schema");
  if (!index) return undefined;
  const isOwn = (node: JsonNode) => index.siteOf(node)?.owner === index.documents[0];
  return {
    lookUp(offset) {
      for (const [node, target] of index.targets) {
        const reference = REF_KEYWORDS.map((keyword) => child(node, keyword)).find((value) =>
          covers(value, offset),
        );
        if (reference && isOwn(node)) return { span: spanOf(reference), ...describe(target, index) };
      }
      return undefined;
    },
    symbols: () => index.definitions.filter(isOwn).flatMap((node) => symbolOf(node, index) ?? []),
  };
}

function describe(target: JsonNode, index: SchemaIndex): Omit<Lookup, "span"> {
  const definition = index.placeOf(target);
  const origin = definition.file === index.documents[0]?.path ? undefined : `From ${definition.file}.`;
  const paragraphs = [stringAt(target, "title"), stringAt(target, "description"), origin];
  return { paragraphs: paragraphs.filter((text) => text !== undefined), definition };
}

function symbolOf(node: JsonNode, index: SchemaIndex): DocumentSymbol | undefined {
  const { span: nameSpan } = index.placeOf(node);
  const name = index.givenNames.get(node) ?? index.siteOf(node)?.key;
  if (!name || !nameSpan) return undefined;
  const span = { start: Math.min(nameSpan.start, node.start), end: Math.max(nameSpan.end, node.end) };
  return { kind: child(node, "enum") ? "enum" : "message", name, span, nameSpan, children: [] };
}
