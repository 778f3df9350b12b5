import type { Model, NamedType } from "../../proto/model.ts";
import type { Context } from "../context.ts";
import type { WriteExclusions } from "../exclusions.ts";
import type { Frame } from "../frame.ts";
import type { Definition } from "../schema.ts";

/** Where a target departs from a plain schema in its draft. */
export interface Flavour {
  /** For a target that writes one document of its own kind: its name, and what stands around the schemas. */
  document?(model: Model): { name: string; frame: Frame };
  /** Whether a type can have a file of its own. */
  canBeRoot?(type: NamedType): boolean;
  /** Whether to spell out what code generators need: the width of an integer, and that an object is open. */
  isForGenerators?: boolean;
  /** Whether a rule carries its own error message, where its keywords would give an obscure one. */
  namesRules?: boolean;
  writeExclusions?: WriteExclusions;
  /** Rewrites the definitions once all are there. */
  polish?(model: Model, context: Context): void;
  /** The definition as it stands at the top of its own file. */
  asRoot?(definition: Definition): Definition;
}
