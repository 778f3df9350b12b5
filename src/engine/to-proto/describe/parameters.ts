// What becomes of an operation's parameters. google/api/http.proto has one spelling for each kind of field.
import { child, primitive, stringAt } from "../../json/tree.ts";
import { TIMESTAMP } from "../imported.ts";
import type { PlannedField } from "../names/plan.ts";
import type { PlannedRpc } from "../names/services.ts";
import type { Conversion } from "../read/conversion.ts";
import type { Operation, Parameter } from "../read/operations.ts";
import { variablesOf } from "../services/variables.ts";

/** Notes each parameter that a gateway spells otherwise than the document does. */
export function noteSpellings({ shape, request }: PlannedRpc, conversion: Conversion): void {
  for (const parameter of shape.operation.parameters) {
    const field = request.fields.find((one) => one.shape.key === parameter.name);
    const inQuery = field && parameter.location === "query" ? queryNotes(parameter, field) : [];
    for (const message of parameter.location === "path" ? pathNotes(parameter) : inQuery)
      conversion.note("json-changes", message, conversion.index.placeOf(parameter.node));
  }
}

function pathNotes({ node, name }: Parameter): string[] {
  const style = stringAt(node, "style");
  if (style !== "matrix" && style !== "label") return [];
  const prefix = style === "matrix" ? `;${name}=` : ".";
  return [
    `The path parameter "${name}" has the style "${style}", but a gateway takes the whole segment as its value. Clients must leave out the "${prefix}" before it.`,
  ];
}

function queryNotes(parameter: Parameter, field: PlannedField): string[] {
  const { name } = parameter;
  const isMisread = /[.[\]]/.test(name);
  const key = isMisread ? field.name : name;
  return [
    isMisread &&
      `A gateway takes a dot in a query key for a nested field, and brackets for a map's key, so it misreads "${name}". Clients must send "${key}" instead.`,
    field.isList &&
      isDelimited(parameter) &&
      `The query parameter "${name}" is a delimited list, which a gateway does not split. Clients must repeat the key, as in "?${key}=1&${key}=2".`,
    isStructured(field) &&
      "A gateway spells a query parameter that is a message or a map in its own way, if it takes one at all.",
  ].filter((note) => typeof note === "string");
}

/** Swagger's lists are `csv` by default. In OpenAPI 3 only the style `form` explodes by default. */
function isDelimited({ node, schema }: Parameter): boolean {
  if (!schema) return stringAt(node, "collectionFormat") !== "multi";
  const explodes = primitive(child(node, "explode")) ?? (stringAt(node, "style") ?? "form") === "form";
  return !explodes;
}

const isStructured = ({ type, mapKey }: PlannedField) =>
  mapKey !== undefined || (typeof type === "object" && type.kind !== "enum" && type !== TIMESTAMP);

export function warnOfStrayParameters(operation: Operation, conversion: Conversion): void {
  const { parameters, body } = operation;
  const inPath = new Set(variablesOf(operation).map(({ parameter }) => parameter?.name));
  for (const { name, location, node } of parameters) {
    const warn = (reason: string) =>
      conversion.warn(
        "malformed",
        `${reason}, so this parameter is left out.`,
        conversion.index.placeOf(node),
      );
    if (location === "path" && !inPath.has(name)) warn(`The path has no variable ${name}`);
    if (location === "formData" && body) warn("An operation cannot have both a body and a form");
  }
}
