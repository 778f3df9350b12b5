/** @module-tag slow */
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { reflect } from "@bufbuild/protobuf/reflect";
import { expect, test } from "vitest";
import { edited, randomModel, schemaOf, seededRandom } from "../../inputs/edited-schema.ts";
import { buf, registryOf } from "../../judges/buf.ts";
import { protoFor } from "../../support/engine.ts";
import { withFolder } from "../../support/files.ts";

const RUNS = Number(process.env.FUZZ_RUNS ?? 60);

/** Every value that a model allows, with the fields that lead to it. `declared` gives a type with its comments. */
function* leaves(model, type, declared, path = []) {
  const hasTag = (name) => (member) =>
    declared(member.message).fields.some(({ comments }) => comments.leading.includes(`const "${name}"`));
  for (const { name, model: inner } of model.parts) {
    const field = type.fields.find(
      model.kind === "union" ? hasTag(name) : ({ jsonName }) => jsonName === name,
    );
    const item = inner.item ?? inner;
    const here = [...path, { name, field }];
    const names = here.map((step) => step.name);
    if (item.kind === "enum") {
      for (const { name: text } of item.parts)
        yield {
          path: here,
          value: field.enum ? numberOf(text, declared(field.enum)) : text,
          meaning: [...names, text],
        };
    } else if (item.parts) yield* leaves(item, field.message, declared, here);
    else yield { path: here, value: item.kind === "string" ? "text" : 7, meaning: names };
  }
}

function numberOf(text, { values }) {
  const prefix = values[0].name.replace(/UNSPECIFIED$/, "");
  const isFor = ({ name, comments: { leading } }) =>
    leading ? leading === ` Was "${text}".\n` : name === prefix + text.toUpperCase() && text !== "naMe";
  return values.find(isFor).number;
}

function written(type, [{ field }, ...rest], value) {
  const message = reflect(type, create(type));
  const inner = rest.length > 0 ? written(field.message, rest, value) : value;
  if (field.fieldKind === "list") message.get(field).add(inner);
  else message.set(field, inner);
  return message;
}

function holds(message, [{ field }, ...rest], value) {
  if (!message.isSet(field)) return false;
  const inner = field.fieldKind === "list" ? message.get(field).get(0) : message.get(field);
  return rest.length > 0 ? holds(inner, rest, value) : inner === value;
}

async function generations(styles) {
  const runs = [];
  for (let seed = 1; seed <= RUNS; seed++) {
    const random = seededRandom(seed);
    const models = [randomModel(random, 0, "object")];
    const results = [];
    for (const style of styles) {
      results.push(
        await protoFor(schemaOf(models.at(-1)), `${style},package=p${seed}`, results.at(-1)?.text),
      );
      models.push(edited(models.at(-1), random));
    }
    runs.push({ seed, models, results });
  }
  const filesOf = (step) =>
    Object.fromEntries(runs.map(({ seed, results }) => [`p${seed}.proto`, results[step].text]));
  return { runs, files: styles.map((_, step) => filesOf(step)) };
}

test.each([[["", "", ""]], [["", "tidy", "tidy"]], [["tidy", "tidy", "tidy"]]])(
  "old bytes keep their meaning through random edits: %j",
  async (styles) => {
    const { runs, files } = await generations(styles);
    const registries = await Promise.all(files.map((one) => registryOf(one)));
    let [kept, excused] = [0, 0];
    for (const { seed, models, results } of runs) {
      const versions = registries.map((registry, step) => {
        const type = registry.getMessage(`p${seed}.Root`);
        const declared = ({ typeName }) => results[step].output.model.types.get(typeName);
        return { type, leaves: [...leaves(models[step], type, declared)] };
      });
      for (const [from, to] of [
        [0, 1],
        [1, 2],
        [0, 2],
      ]) {
        const [before, after] = [versions[from], versions[to]];
        for (const leaf of before.leaves) {
          const bytes = toBinary(before.type, written(before.type, leaf.path, leaf.value).message);
          const read = reflect(after.type, fromBinary(after.type, bytes));
          const meanings = after.leaves
            .filter(({ path, value }) => holds(read, path, value))
            .map(({ meaning }) => meaning);
          const place = `seed ${seed}, ${from} to ${to}`;
          if (meanings.length > 0) expect(meanings, place).toEqual([leaf.meaning]);
          const isStillThere = after.leaves.some(({ meaning }) => `${meaning}` === `${leaf.meaning}`);
          if (to - from > 1 || !isStillThere) continue;
          // Of types that tidy made one, only one can keep the name when they come to differ.
          const hasParted =
            styles[from].includes("tidy") &&
            results[to].diagnostics.some(({ code }) => code === "number-changed");
          if (meanings.length === 0 && hasParted) excused++;
          else expect(meanings, place).toEqual([leaf.meaning]);
          kept++;
        }
      }
    }
    expect(kept).toBeGreaterThan(10 * RUNS);
    expect(excused).toBeLessThan(kept / 50);

    const config = "version: v2\nbreaking:\n  use: [WIRE]\n";
    const folders = files.flatMap((one, step) =>
      Object.entries({ ...one, "buf.yaml": config }).map(([path, text]) => [`v${step}/${path}`, text]),
    );
    await withFolder(Object.fromEntries(folders), (cwd) => {
      for (const step of [1, 2]) {
        const { stdout, stderr } = buf(["breaking", `v${step}`, "--against", `v${step - 1}`], { cwd });
        // A key that comes back takes its reserved name again, with a warning.
        expect((stdout + stderr).replace(/.*reserved name ".*\n/g, "")).toBe("");
      }
    });
  },
);
