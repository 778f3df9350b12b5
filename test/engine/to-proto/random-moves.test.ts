/** @module-tag slow */
import { expect, test } from "vitest";
import { toProto, toProtos } from "../../../src/engine/index.ts";
import { seededRandom } from "../../inputs/edited-schema.ts";
import { buf, registryOf } from "../../judges/buf.ts";
import { asFile, must, sources, textsOf } from "../../support/engine.ts";
import { withFolder } from "../../support/files.ts";

const RUNS = Number(process.env.FUZZ_RUNS ?? 60);
const FILES = ["a", "b", "c", "d", "e"];
// Few, so that they clash between files.
const NAMES = ["Item", "Owner", "Price", "Shelf", "Label", "Route"];

const isFree = (types, name, file) => !types.some((type) => type.name === name && type.file === file);

/** Each type has a key `idN` that no other has, by which the test finds it whatever it is called. */
function randomTypes(random) {
  const types = [];
  while (types.length < 8) {
    const [name, file, id] = [random.pick(NAMES), random.pick(FILES), types.length];
    if (isFree(types, name, file))
      types.push({ id, name, file, keys: [`id${id}`, "x", "y", `to${random.below(8)}`] });
  }
  return types;
}

/** Moves two types to other files, and reorders and adds keys, so that numbering afresh would show. */
function edited(before, random, step) {
  const types = before.map((type) => ({ ...type, keys: random.shuffle([...type.keys, `new${step}`]) }));
  for (const type of [random.pick(types), random.pick(types)]) {
    const file = random.pick(FILES);
    if (isFree(types, type.name, file)) type.file = file;
  }
  return types;
}

function schemasOf(types) {
  const ref = ({ file, name }) => ({ $ref: `${file}.json#/$defs/${name}` });
  const property = (key) => [key, key.startsWith("to") ? ref(types[key.slice(2)]) : { type: "string" }];
  const object = (entries) => ({ type: "object", properties: Object.fromEntries(entries) });
  const files = FILES.map((file) => [file, types.filter((type) => type.file === file)])
    .filter(([, own]) => own.length > 0)
    .map(([file, own]) =>
      asFile(
        { $defs: Object.fromEntries(own.map(({ name, keys }) => [name, object(keys.map(property))])) },
        `${file}.json`,
      ),
    );
  return [asFile(object(types.map(({ id }) => property(`to${id}`))), "root.json"), ...files];
}

async function versionsOf(seed, startsSplit) {
  const random = seededRandom(seed);
  const options = { package: `p${seed}` };
  const versions = [];
  for (let [step, types] = [0, randomTypes(random)]; step < 3; types = edited(types, random, ++step)) {
    const schemas = schemasOf(types);
    const previous = versions.at(-1) && sources(versions.at(-1));
    const outputs =
      previous || startsSplit
        ? must(await toProtos({ schemas, options, previous }))
        : [must(await toProto({ schema: schemas[0], others: schemas, options }))];
    versions.push(textsOf(outputs));
  }
  // Each run gets a folder, so that buf can take them all at once.
  const inFolder = ([path, text]) => [`p${seed}/${path}`, text.replaceAll('import "', `import "p${seed}/`)];
  return versions.map((files) => Object.entries(files).map(inFolder));
}

test.each([true, false])(
  "types keep their names and numbers as they move between files; split at first: %s",
  async (startsSplit) => {
    const runs = [];
    for (let seed = 1; seed <= RUNS; seed++) runs.push(await versionsOf(seed, startsSplit));
    const versions = [0, 1, 2].map((step) => Object.fromEntries(runs.flatMap((run) => run[step])));
    const registries = await Promise.all(versions.map((files) => registryOf(files)));
    let moved = 0;
    for (const step of [1, 2]) {
      for (const before of [...registries[step - 1]].filter(({ kind }) => kind === "message")) {
        const after = registries[step].getMessage(before.typeName);
        const rows = ({ fields }) =>
          fields.map(({ name, number, message }) => `${name} ${number} ${message?.typeName}`);
        expect(after && rows(after), `${before.typeName}, step ${step}`).toEqual(
          expect.arrayContaining(rows(before)),
        );
        if (after.file.name !== before.file.name) moved++;
      }
    }
    expect(moved).toBeGreaterThan(2 * RUNS);

    const config = "version: v2\nbreaking:\n  use: [WIRE_JSON]\n";
    const folders = versions.flatMap((files, step) =>
      Object.entries({ ...files, "buf.yaml": config }).map(([path, text]) => [`v${step}/${path}`, text]),
    );
    await withFolder(Object.fromEntries(folders), (cwd) => {
      for (const step of [1, 2])
        expect(buf(["breaking", `v${step}`, "--against", `v${step - 1}`], { cwd })).toMatchObject({
          stdout: "",
          stderr: "",
        });
    });
  },
);
