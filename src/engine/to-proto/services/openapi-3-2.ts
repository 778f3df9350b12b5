// Restates what OpenAPI 3.2 added in the terms of earlier versions, so that the later steps need not know of it.
import type { Conversion } from "../read/conversion.ts";
import type { Body, Operation, Parameter } from "../read/operations.ts";
import { schemaAt, termSchema } from "./schemas.ts";

export function inEarlierTerms(operation: Operation, conversion: Conversion): Operation {
  const { parameters, body, answers } = operation;
  return {
    ...operation,
    parameters: parameters.flatMap((one) =>
      one.location === "querystring" ? queryParameters(one, conversion) : one,
    ),
    body: body && asList(body, conversion),
    answers: answers.map((answer) => asList(answer, conversion)),
  };
}

/** `in: querystring` describes the whole query with one schema. */
function queryParameters({ node, name, schema }: Parameter, conversion: Conversion): Parameter[] {
  const object = schema && conversion.summaries.of(schema).object;
  if (!object?.properties.size) {
    const message = `The query string "${name}" is left out, because its schema has no properties that could become fields. List its keys under "properties".`;
    conversion.warn("left-out", message, conversion.index.placeOf(node));
    return [];
  }
  return [...object.properties].map(([key, { term }]) => ({
    node,
    name: key,
    location: "query",
    isRequired: object.required.has(key),
    schema: termSchema(term, node, conversion),
  }));
}

function asList(body: Body, conversion: Conversion): Body {
  const { node, mediaType, itemSchema } = body;
  if (!itemSchema) return body;
  const message = `The items of "${mediaType}" ("itemSchema") become a list, which a gateway carries as one JSON array. To send them one by one, write a streaming rpc by hand.`;
  conversion.note("json-changes", message, conversion.index.placeOf(node));
  const schema = schemaAt(node, { type: "array", items: itemSchema }, conversion);
  return { ...body, schema, mediaType: "application/json" };
}
