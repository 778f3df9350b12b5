import { isMissing } from "../../proto/load.ts";
import type { Enum, Field, Message } from "../../proto/model.ts";
import { holdsNull } from "../../proto/well-known.ts";
import { didYouMean, nearest } from "../../text/suggest.ts";
import { expectedOneOf, likelyKey, likelyValue, listOf, show } from "../../text/words.ts";
import type { Gap, Path } from "../finding.ts";
import { Memo } from "../memo.ts";
import type { Types } from "./messages.ts";
import { expected } from "./scalars.ts";

/** A reason why protobuf does not parse a payload. */
export interface Fault {
  path: Path;
  reason: string;
  /** Set for a key that an open message lacks, which a parser can be told to ignore. */
  isUnknownKey?: boolean;
  isOnKey?: boolean;
  suggestion?: string;
}

/** The key that a schema has for a field. */
export type KeyOf = (field: Field) => string;

/** Words the faults that take a search for what was meant. */
export class FaultWords {
  readonly types: Types;
  readonly keyOf: KeyOf;
  private readonly isClosed: (message: Message) => boolean;
  private readonly keys = new Memo<Message, Omit<Fault, "path">>();
  private readonly values = new Memo<Enum, Omit<Fault, "path">>();
  private readonly typeNames = new Memo<Types, Omit<Gap, "path">>();

  constructor(types: Types, keyOf: KeyOf, isClosed: (message: Message) => boolean) {
    this.types = types;
    this.keyOf = keyOf;
    this.isClosed = isClosed;
  }

  unknownKey(message: Message, key: string): Omit<Fault, "path"> {
    return this.keys.get(message, key, () => {
      const known = message.fields.map(({ name, jsonName }) => (/[A-Z]/.test(key) ? jsonName : name));
      const suggestion = likelyKey(key, known);
      const reason = `${message.name} has no field ${show(key)}.${didYouMean(suggestion)}`;
      return { reason, isUnknownKey: !this.isClosed(message), isOnKey: true, suggestion };
    });
  }

  unknownValue(type: Enum, value: unknown): Omit<Fault, "path"> {
    return this.values.get(type, typeof value === "string" ? value : "", () => {
      const names = type.values.map(({ name }) => name);
      const suggestion = likelyValue(value, names);
      return {
        reason: holdsNull(type) ? expected(type) : expectedOneOf(names.map(show), suggestion),
        suggestion,
      };
    });
  }

  unknownType(name: string): Omit<Gap, "path"> {
    return this.typeNames.get(this.types, name, () => {
      const names = [...this.types].flatMap(([full, { kind }]) => (kind === "message" ? [full] : []));
      const ending = `.${name.slice(name.lastIndexOf(".") + 1)}`;
      const meant = nearest(name, names) ?? names.find((full) => `.${full}`.endsWith(ending));
      return {
        reason: `this Any holds a ${name}, which none of the loaded files declares`,
        advice: `${didYouMean(meant)} ${meant ? "If not, add" : "Add"} its .proto, with --with on the command line.`,
      };
    });
  }
}

/** Continues "This is not checked: ". */
export function missingType({ file, typeReference }: Field): string {
  const paths = file.imports.filter(isMissing).map(({ path }) => JSON.stringify(path));
  if (paths.length === 0) return `its type ${typeReference.name} is unknown`;
  const source = paths.length < 4 ? listOf(paths, "or") : "an import";
  return `its type ${typeReference.name} comes from ${source}, which is missing`;
}
