import { stringAt } from "../../json/tree.ts";
import { distinctKinds, KIND } from "../../json-schema/summary.ts";
import { schemaName } from "../read/schema-name.ts";
import { snakeCase } from "../words.ts";
import type { Content, FieldShape } from "./shape.ts";
import type { Shaper } from "./shaper.ts";

const KIND_NAMES = new Map<number, string>([
  [KIND.string, "string"],
  [KIND.integer, "integer"],
  [KIND.fraction, "number"],
  [KIND.boolean, "bool"],
  [KIND.object, "object"],
  [KIND.array, "list"],
]);

/** A oneof has a member for each kind of value, and for each variant among the objects. */
export function membersOf(
  { summary, variants }: Extract<Content, { form: "union" }>,
  shaper: Shaper,
): Pick<FieldShape, "name" | "summary" | "title">[] {
  const branches = new Map(summary.object?.branches?.map(({ object, nodes }) => [object, nodes[0]]));
  return distinctKinds(summary).flatMap((kind) =>
    (kind === KIND.object && variants ? variants : [summary.object]).map((object) => {
      const owner = kind === KIND.object ? shaper.ownerOf(object) : undefined;
      return {
        name: owner
          ? snakeCase(schemaName(owner, shaper.conversion.index), "member")
          : `${KIND_NAMES.get(kind)}_value`,
        title: kind === KIND.object ? stringAt(branches.get(object), "title") : undefined,
        summary: { ...summary, kinds: kind, object, owner: undefined, nodes: [] },
      };
    }),
  );
}
