/** The help that the page asks for only once someone uses it. `loadAssist` in the engine's door loads it. */
export { changesBetween } from "./changes.ts";
export { completionsAt } from "./completion/complete.ts";
export { protoFacts } from "./fields/proto-facts.ts";
export { schemaFacts } from "./fields/schema-facts.ts";
export { fieldTree } from "./fields/tree.ts";
export { formatJson } from "./language/format.ts";
export { lookUpKey } from "./language/payload.ts";
export { protoService } from "./language/proto.ts";
export { schemaService } from "./language/schema.ts";
