import { existsSync } from "node:fs";
import { join, resolve } from "node:path";

/** Each outside corpus, with a path that tells it from any other folder. */
const LANDMARKS = {
  classic: "cases.json",
  envoy: "faults.json",
  "json-schema-suite": "draft2020-12",
  "json-schemas": "bower/schema.json",
  openapi: "petstore.yaml",
  pgv: "validate/validate.proto",
  protovalidate: "verdicts.json",
  "real-protos": "opentelemetry",
  "schema-folders": "cdevents/schemas",
};

/** Where each corpus is: at its variable, or else under `parent`. Throws if a variable points at none. */
export function findCorpora(env, parent) {
  return Object.entries(LANDMARKS).map(([name, landmark]) => {
    const variable = `CORPUS_${name.toUpperCase().replaceAll("-", "_")}`;
    const folder = resolve(env[variable] || join(parent, name));
    if (env[variable] && !existsSync(join(folder, landmark)))
      throw new Error(
        `${variable} does not point at the ${name} corpus: there is no ${join(folder, landmark)}.`,
      );
    return { name, variable, folder, isPresent: existsSync(folder) };
  });
}
