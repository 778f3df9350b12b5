/** The drafts' meta-schemas by path, read from Ajv's packages at build time. */
export const META_TEXTS = import.meta.glob<string>(
  [
    "../../../../node_modules/ajv/dist/refs/json-schema-20*/**/*.json",
    "../../../../node_modules/ajv/dist/refs/json-schema-draft-*.json",
    "../../../../node_modules/ajv-draft-04/dist/refs/*.json",
  ],
  { query: "?raw", import: "default", exhaustive: true, eager: true },
);
