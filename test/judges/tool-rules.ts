/** Calls `visit` with every schema in a schema. */
function walk(schema, visit) {
  if (typeof schema !== "object") return;
  visit(schema);
  const { properties = {}, $defs = {}, allOf = [], anyOf = [], oneOf = [] } = schema;
  const single = [schema.items, schema.additionalProperties, schema.propertyNames, schema.not];
  for (const inner of [
    ...Object.values(properties),
    ...Object.values($defs),
    ...allOf,
    ...anyOf,
    ...oneOf,
    ...single,
  ])
    walk(inner, visit);
}

/** What the providers' documentation says that they refuse, as found in a tool's schema. */
export function toolFaults(root) {
  const faults = [];
  if (root.type !== "object" || !root.$schema.includes("2020-12")) faults.push("no 2020-12 object");
  faults.push(...["allOf", "anyOf", "oneOf", "not", "enum"].filter((keyword) => keyword in root));
  faults.push(...Object.keys(root.properties ?? {}).filter((key) => !/^[a-zA-Z0-9_.-]{1,64}$/.test(key)));
  const owners = { "#": { ...root, $defs: {} } };
  for (const [name, schema] of Object.entries(root.$defs ?? {})) owners[`#/$defs/${name}`] = schema;
  const reachedFrom = (start) => {
    const found = new Set();
    walk(start, ({ $ref }) => $ref && found.add($ref));
    for (const pointer of found) walk(owners[pointer], ({ $ref }) => $ref && found.add($ref));
    return found;
  };
  for (const [pointer, owner] of Object.entries(owners)) {
    walk(owner, (schema) => {
      const say = (what) => faults.push(`${what} in ${pointer}`);
      if (schema.$ref && Object.keys(schema).length > 1) say("keywords beside $ref");
      if (schema.enum && (schema.type !== "string" || schema.enum.some((value) => typeof value !== "string")))
        say("a mixed enum");
      if (schema.readOnly) say("an output-only field");
      if (schema.pattern?.length > 100) say("a long pattern");
      for (const key of schema.required ?? [])
        if (reachedFrom(schema.properties?.[key]).has(pointer)) say(`a cycle through the required ${key}`);
    });
  }
  return faults;
}
