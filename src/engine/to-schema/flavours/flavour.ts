import type { Field, Message, Model, NamedType } from "../../proto/model.ts";
import type { Context } from "../context.ts";
import type { Choice, Member, WriteExclusions } from "../exclusions.ts";
import type { Frame } from "../frame.ts";
import type { Definition, Schema } from "../schema.ts";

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
  /** Whether every integer is written in a string. */
  quotesIntegers?: boolean;
  /** The fields that the target cannot hold, each with the warning to give, if any. */
  omittedFields?(messages: readonly Message[]): ReadonlyMap<Field, string | undefined>;
  writeExclusions?: WriteExclusions;
  /** In place of the usual object, and so of `writeExclusions`. */
  writeMessage?(
    message: Message,
    members: readonly Member[],
    choices: readonly Choice[],
    context: Context,
  ): Schema;
  /** Rewrites the definitions once all are there. */
  polish?(model: Model, context: Context): void;
  /** The definition as it stands at the top of its own file. */
  asRoot?(definition: Definition): Definition;
  /** For a root that needs several files: each with what to add to its name. */
  splitRoot?(definition: Definition, context: Context): { suffix: string; root: Definition }[];
}
