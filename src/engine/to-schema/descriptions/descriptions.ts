// What a schema says about a declaration, from its comments and under the options that shape them.

import type { ToSchemaOptions } from "../../options.ts";
import { optionString } from "../../proto/literal.ts";
import type { Declaration } from "../../proto/model.ts";
import { annotationOf } from "../other-generators/read.ts";
import { commentOf } from "./comments.ts";
import { joinWrappedLines, splitTitle } from "./paragraphs.ts";

export type Describe = (declaration: Declaration) => string | undefined;

export function describerFor({ descriptions, field_titles, openapi_annotations }: ToSchemaOptions): Describe {
  if (descriptions === "none") return () => undefined;
  return (declaration) => {
    const annotation = openapi_annotations ? annotationOf(declaration) : undefined;
    const comment = commentOf(declaration);
    const givesTitle = field_titles && "typeReference" in declaration && !annotation?.has("title");
    const text =
      optionString(annotation, "description") ?? (givesTitle && comment ? splitTitle(comment).rest : comment);
    return text && descriptions === "joined" ? joinWrappedLines(text) : text;
  };
}

export function titleInComment(declaration: Declaration): string | undefined {
  return splitTitle(commentOf(declaration) ?? "").title || undefined;
}
