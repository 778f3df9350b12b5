import type { JsonNode } from "../../../json/tree.ts";
import type { ObjectFacet } from "../../../json-schema/summary.ts";
import { schemaName } from "../../read/schema-name.ts";
import type { Shaper } from "../../shapes/shaper.ts";
import { pascalCase } from "../../words.ts";
import type { OldType } from "../table.ts";
import { oldFileOf } from "./files.ts";
import { areAlike } from "./pairing.ts";
import { keysOf } from "./traits.ts";

interface Root {
  /** The schema that gives it its name. */
  namedAfter: JsonNode;
  /** Whether the name is a title or a key, and not the file's. */
  isNamed: boolean;
  object?: ObjectFacet;
}

/** A root's name, and what it was. It is printed first in its file, and so is known under a new title too. */
export function matchRoot(
  { namedAfter, isNamed, object }: Root,
  { conversion, oldTypes }: Shaper,
): { name: string; type?: OldType } {
  const { previous, options, index } = conversion;
  const { root_name: given, split } = options;
  if (given) {
    const name = /^[A-Z]\w*$/.test(given) ? given : pascalCase(given, "Root");
    return { name, type: previous.find(name) };
  }
  const name = schemaName(namedAfter, index);
  const before = oldFileOf(namedAfter, conversion)?.types ?? [];
  const [first] = before;
  const keys = new Set(object?.properties.keys());
  const renamed =
    first && object && !oldTypes.hasSchemaName(first) && areAlike(keys, keysOf(first)) ? first : undefined;
  if (split !== "none") {
    const sameName =
      oldTypes.onlyOfName(namedAfter) ?? oldTypes.ofName(namedAfter).find((type) => type === first);
    return {
      name,
      type: sameName ?? oldTypes.find({ kind: "message", owner: namedAfter, keys }, { name }) ?? renamed,
    };
  }
  // Without a title the name comes from the file, which may well have been renamed since.
  const type = previous.find(name) ?? (isNamed ? undefined : before.find(({ kind }) => kind === "message"));
  return { name: type?.name ?? name, type: type ?? renamed };
}
