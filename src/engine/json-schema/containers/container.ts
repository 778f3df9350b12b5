import type { Diagnostic } from "../../diagnostic.ts";
import { child, headOf, type JsonNode } from "../../json/tree.ts";

/** A document of another kind that has JSON Schemas in known places. */
export interface Container {
  root: JsonNode;
  draft: "04" | "07";
  embedded: EmbeddedSchema[];
  /** The keys that lead to each part which is a `$ref` into another file. */
  links?: string[][];
  /** For what is left out. */
  notes: Diagnostic[];
}

export interface EmbeddedSchema {
  /** From the root. Absent for a schema in another language. */
  keys?: string[];
  /** Absent when its last key names it. */
  name?: string;
  /** The object around it that states its language, and that references point at. */
  wrapper?: JsonNode;
}

/** A node, and the way to it from the root. */
export interface Part {
  node: JsonNode;
  keys: string[];
}

/** The parts at the end of a path such as `channels/*`, where a star is every key or item. */
export function partsAt(from: Part, path: string): Part[] {
  const step = ({ node, keys }: Part, wanted: string) =>
    (wanted === "*" ? keysOf(node) : [wanted]).flatMap((key) => {
      const inner = child(node, key);
      return inner ? [{ node: inner, keys: [...keys, key] }] : [];
    });
  return path.split("/").reduce((parts, key) => parts.flatMap((part) => step(part, key)), [from]);
}

function keysOf(node: JsonNode): string[] {
  if (node.kind === "scalar") return [];
  return node.kind === "array" ? node.items.map((_, index) => `${index}`) : [...node.members.keys()];
}

export function leftOut(message: string, file: string, node: JsonNode): Diagnostic {
  return { severity: "note", code: "left-out", message, file, span: headOf(node) };
}

/** Hands out names that will still differ once they are written as message names. */
export class Names {
  private readonly taken = new Set<string>();

  /** `suffix` is added only if the name is taken, and a number if that is too. */
  claim(name: string, suffix = ""): string {
    let candidate = name;
    for (let count = 1; this.taken.has(bare(candidate)); count++)
      candidate = `${name}${suffix}${count > 1 ? count : ""}`;
    this.taken.add(bare(candidate));
    return candidate;
  }
}

const bare = (name: string) => name.replace(/[^\p{L}\p{N}]/gu, "").toLowerCase();
