import fc from "fast-check";

// Each list collides in its own way once it is made into names.
const KEYS = [
  "a_b",
  "aB",
  "a-b",
  "AB",
  "a b",
  "名",
  "前",
  "id",
  "kind",
  "value",
  "a_b_2",
  "item",
  "items",
  "x",
];
const VALUES = ["name", "-name", "+name", "na-me", "na_me", "naMe", "男", "女", "他", "name_2", "", "1"];
const TAGS = ["on", "on-off", "on_off", "開", "閉", "object", "ping"];

/** A schema in a form that is easy to edit. Every part has an `id`, which stays through edits. */
export function randomModel(random, depth = 0, kind = random.pick(depth > 2 ? ["string", "enum"] : KINDS)) {
  const some = (pool, least) => random.shuffle(pool).slice(0, least + random.below(3));
  const id = random.below(1e9);
  if (kind === "enum") return { id, kind, parts: some(VALUES, 2).map((name) => ({ name })) };
  if (kind === "list")
    return { id, kind, item: randomModel(random, depth + 1, random.pick(["object", "enum", "union"])) };
  if (kind !== "object" && kind !== "union") return { id, kind };
  const model = { id, kind, parts: [], isDefinition: depth > 0 && random.below(4) === 0 };
  for (const name of some(kind === "union" ? TAGS : KEYS, kind === "union" ? 2 : 1))
    model.parts.push(newPart(model, name, random, depth));
  return model;
}

const KINDS = ["string", "integer", "enum", "enum", "object", "object", "union", "list"];

function newPart({ kind }, name, random, depth) {
  if (kind === "enum") return { name };
  const model = randomModel(random, depth + 1, kind === "union" ? "object" : undefined);
  return { name, model };
}

/** A copy with parts inserted, removed and reordered. */
export function edited(model, random, depth = 0) {
  if (model.item) return { ...model, item: edited(model.item, random, depth + 1) };
  if (!model.parts) return model;
  const parts = model.parts.map((part) => ({
    ...part,
    model: part.model && edited(part.model, random, depth + 1),
  }));
  const pool = { object: KEYS, enum: VALUES, union: TAGS }[model.kind];
  const fresh = random.pick(pool.filter((name) => !parts.some((part) => part.name === name)));
  if (random.below(2) === 0 && fresh !== undefined) parts.push(newPart(model, fresh, random, depth + 1));
  if (random.below(3) === 0 && parts.length > 2) parts.splice(random.below(parts.length), 1);
  return { ...model, parts: random.below(2) === 0 ? random.shuffle(parts) : parts };
}

export function schemaOf(root) {
  const $defs = {};
  const write = (model, tag) => {
    if (model.kind === "enum") return { enum: model.parts.map(({ name }) => name) };
    if (model.kind === "list") return { type: "array", items: write(model.item) };
    if (!model.parts) return { type: model.kind };
    const properties = Object.fromEntries(
      model.parts.map(({ name, model: inner }) => [
        name,
        write(inner, model.kind === "union" ? name : undefined),
      ]),
    );
    const schema =
      model.kind === "union"
        ? { oneOf: [...Object.values(properties), { $ref: "#/$defs/Named" }] }
        : {
            type: "object",
            properties: { ...properties, ...(tag !== undefined && { tag: { const: tag } }) },
          };
    if (!model.isDefinition) return schema;
    // Definitions whose names collide too.
    const name = KEYS[model.id % 5] + model.id.toString(2).replaceAll("0", "-").replaceAll("1", " ");
    $defs[name] = schema;
    return { $ref: `#/$defs/${encodeURIComponent(name)}` };
  };
  $defs.Named = { type: "object", properties: { named: { type: "boolean" } } };
  return { title: "Root", ...write(root), $defs };
}

export function seededRandom(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 5000 });
  let used = 0;
  const below = (limit) => numbers[used++ % numbers.length] % limit;
  return {
    below,
    pick: (items) => items[below(items.length)],
    shuffle: (items) =>
      items
        .map((item) => [below(1e6), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
  };
}
