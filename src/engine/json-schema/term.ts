import type { JsonNode } from "../json/tree.ts";

/** The schemas that apply at one place of a value: one schema, or several combined. */
export type Term = JsonNode | Combination;

export interface Combination {
  /** `maybe` has one part, which applies only under some condition. */
  kind: "all" | "any" | "maybe";
  parts: Term[];
  depth: number;
}

export function isCombination(term: Term): term is Combination {
  return "parts" in term;
}

/** The schema that stands for a term in messages. */
export function firstNode(term: Term): JsonNode | undefined {
  if (!isCombination(term)) return term;
  return term.parts[0] && firstNode(term.parts[0]);
}

/** Gives equal combinations one identity, which is what lets recursive schemas close their cycles. */
export class Terms {
  private readonly ids = new Map<Term, number>();
  private readonly known = new Map<string, Combination>();

  combine(kind: Combination["kind"], terms: readonly Term[]): Term {
    const parts = [
      ...new Set(terms.flatMap((term) => (isCombination(term) && term.kind === kind ? term.parts : [term]))),
    ];
    const [only] = parts;
    if (only && parts.length === 1 && kind !== "maybe") return only;
    const key = `${kind}${parts.map((part) => this.idOf(part)).sort((a, b) => a - b)}`;
    const depth = 1 + parts.reduce((most, part) => Math.max(most, isCombination(part) ? part.depth : 0), 0);
    const combination = this.known.get(key) ?? { kind, parts, depth };
    this.known.set(key, combination);
    return combination;
  }

  private idOf(term: Term): number {
    const id = this.ids.get(term) ?? this.ids.size;
    this.ids.set(term, id);
    return id;
  }
}
