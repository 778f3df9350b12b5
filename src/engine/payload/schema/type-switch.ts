// With expand_any, the schema of an Any has a condition for each loaded type. Ajv would compile and try them all,
// so they are looked up by name instead.

import { _, type KeywordCxt } from "ajv/dist/2020.js";
import { valueAt } from "../finding.ts";
import { type JsonRecord, typeNameIn } from "../protobuf/messages.ts";
import type { Ajv } from "./ajv.ts";
import { callLater, generatorOf } from "./ajv-patches.ts";
import { canonical } from "./equality.ts";

/** The name in a condition of exactly the form that to-schema/any.ts writes. */
function typeTestedBy(condition: unknown): string | undefined {
  const pattern = `${valueAt(condition, ["if", "properties", "@type", "pattern"])}`;
  const name = /^\(\?:\^\|\/\)((?:\w|\\\.)+)\$$/.exec(pattern)?.[1];
  if (name === undefined || Object.keys(Object(condition)).join() !== "if,then") return undefined;
  const form = { properties: { "@type": { type: "string", pattern } }, required: ["@type"] };
  return canonical(valueAt(condition, ["if"])) === canonical(form) ? name.replaceAll("\\", "") : undefined;
}

/** `chosen` gets the schema that each Any is held to. */
export function switchOnType(ajv: Ajv, chosen: WeakMap<object, object>): void {
  generatorOf(ajv, "allOf").code = (context: KeywordCxt) => {
    const { gen, data, parentSchema } = context;
    const members: JsonRecord[] = context.schema;
    const byName = new Map<string, object>();
    for (const [index, member] of members.entries()) {
      const name = parentSchema.type === "object" ? typeTestedBy(member) : undefined;
      if (name !== undefined && !byName.has(name) && typeof member.then === "object")
        byName.set(name, Object(member.then));
      else {
        const valid = gen.name("valid");
        context.subschema({ keyword: "allOf", schemaProp: index }, valid);
        context.ok(valid);
      }
    }
    if (byName.size === 0) return;
    const validatorFor = (value: unknown) => {
      const url = valueAt(value, ["@type"]);
      const schema = typeof url === "string" ? byName.get(typeNameIn(url)) : undefined;
      if (schema) chosen.set(Object(value), schema);
      return ajv.compile(schema ?? true);
    };
    callLater(context, _`${gen.scopeValue("keyword", { ref: validatorFor })}(${data})`);
  };
}
