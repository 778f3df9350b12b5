import Ajv07 from "ajv";
import Ajv2020 from "ajv/dist/2020.js";
import formats from "ajv-formats";
import {
  checkerForProto,
  compileProto,
  parseOptions,
  positionFinder,
  toProto,
  toSchemas,
} from "../../src/engine/index.ts";

export const PROTO3 = 'syntax = "proto3";\n';
export const PRINTS = "json_fieldnames,enforce_oneof,disallow_additional_properties";
export const ACCEPTS =
  "proto_and_json_fieldnames,allow_null_values,enforce_oneof,disallow_additional_properties,lenient_scalars";

export const sources = (files) =>
  typeof files === "string"
    ? [{ path: "a.proto", text: files }]
    : Object.entries(files).map(([path, text]) => ({ path, text }));

export const optionsOf = (list, direction = "to-schema") => parseOptions(direction, list).value;

export function must({ value, diagnostics }) {
  if (value === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return value;
}

export const textsOf = (outputs) => Object.fromEntries(outputs.map((output) => [output.name, output.text()]));

/** Converts one text, or several by path, and gives the outputs' texts by name. */
export async function convert(files, list = "") {
  const compiled = await compileProto(sources(files));
  const { value = [], diagnostics } = compiled.value
    ? toSchemas(compiled.value, optionsOf(list))
    : { diagnostics: [] };
  return { outputs: value, texts: textsOf(value), diagnostics: [...compiled.diagnostics, ...diagnostics] };
}

/** A plain Ajv that knows nothing of our payload code, and fails on whatever its strict mode would log. */
export function ajvFor(schemaText) {
  const schema = JSON.parse(schemaText);
  const Ajv = schema.$schema.includes("draft-07") ? Ajv07 : Ajv2020;
  const ajv = new Ajv({
    strictTypes: true,
    ownProperties: true,
    keywords: ["x-proto", "errorMessage", "patternErrorMessage", "deprecationMessage", "enumDescriptions"],
    inlineRefs: false,
    code: { optimize: false },
  });
  formats(ajv);
  return ajv.compile(schema);
}

/** The validator of the first output. */
export async function validatorOf(files, list = "") {
  const { outputs, diagnostics } = await convert(files, list);
  return ajvFor(must({ value: outputs[0], diagnostics }).text());
}

export async function checkerOf(files, list = "") {
  const model = must(await compileProto(sources(files)));
  return must(await checkerForProto(model, model.inputs[0].messages[0], optionsOf(list)));
}

export const asFile = (value, path = "payload.json") => ({
  path,
  text: typeof value === "string" ? value : JSON.stringify(value, null, 2),
});

export async function protoFor(schema, list = "", previous = undefined) {
  const input = {
    schema: asFile(schema, "thing.json"),
    options: optionsOf(list, "to-proto"),
    previous: previous && { path: "old.proto", text: previous },
  };
  const result = await toProto(input);
  return { text: must(result).text(), output: result.value, diagnostics: result.diagnostics, input };
}

export const lineOf = (text, { span }) => positionFinder(text)(span.start).line;
export const textAt = (text, { span }) => text.slice(span.start, span.end);
export const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

export const warningsOf = ({ diagnostics }) =>
  diagnostics.filter(({ severity }) => severity === "warning").map(({ code }) => code);
/** A .proto on one line, without its comments. */
export const code = (text) => text.replace(/\/\/.*/g, "").replace(/\s+/g, " ");

export function applyFix(text, { edits }) {
  const lastFirst = edits.toSorted((a, b) => b.span.start - a.span.start);
  return lastFirst.reduce(
    (result, edit) => result.slice(0, edit.span.start) + edit.text + result.slice(edit.span.end),
    text,
  );
}
