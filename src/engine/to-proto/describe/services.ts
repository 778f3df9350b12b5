import { child, type JsonNode, membersAt, primitive, stringAt } from "../../json/tree.ts";
import { TIMESTAMP } from "../imported.ts";
import type { Plan, PlannedField, PlannedMessage } from "../names/plan.ts";
import type { PlannedRpc } from "../names/services.ts";
import type { Conversion } from "../read/conversion.ts";
import { isForm, type Operation } from "../read/operations.ts";
import { canBeStated, type Route } from "../services/route.ts";
import { VARIABLE, variablesOf } from "../services/variables.ts";
import { routeComment } from "./comment-forms.ts";

/** Gives each rpc its comment and its route, and says what of its operation is left out. */
export function describeServices({ services }: Plan, conversion: Conversion): void {
  for (const service of services) {
    service.comment = paragraphsOf(service.rpcs[0]?.shape.tag, ["description"]);
    for (const rpc of service.rpcs) describeRpc(rpc, conversion);
  }
  const documents = services.flatMap(({ rpcs }) => rpcs.map(({ shape }) => shape.operation.document));
  for (const { root } of new Set(documents)) noteDocument(root, conversion);
}

function paragraphsOf(node: JsonNode | undefined, keywords: readonly string[]): string[] {
  const texts = keywords.flatMap((keyword) => stringAt(node, keyword)?.trim() || []);
  // A description often starts by repeating its summary.
  const fresh = texts.filter((text, position) => !texts[position + 1]?.startsWith(text.replace(/\.$/, "")));
  return fresh.flatMap((text, position) => (position > 0 ? ["", text] : [text]));
}

function describeRpc(rpc: PlannedRpc, conversion: Conversion): void {
  const { operation, old } = rpc.shape;
  const place = conversion.index.placeOf(operation.node);
  const route = routeFor(rpc);
  const remarks = leftOut(operation, conversion);
  if (canBeStated(route)) rpc.route = route;
  else {
    remarks.unshift(routeComment(route));
    const message =
      "google.api.http cannot state this route, so it stays a comment. A variable must be a whole segment without a constraint, only the last may take the rest of the path, a path has no query or last slash, and a GET has no body.";
    conversion.note("left-out", message, place);
  }
  warnOfStrayParameters(operation, conversion);
  if (operation.serversHolder) noteServerPath(operation.serversHolder, conversion);
  const text = paragraphsOf(operation.node, ["summary", "description"]);
  rpc.comment = [...text, ...(text.length > 0 && remarks.length > 0 ? [""] : []), ...remarks];
  rpc.deprecated = primitive(child(operation.node, "deprecated")) === true;
  const queryKeys = new Set(
    operation.parameters.filter(({ location }) => location === "query").map(({ name }) => name),
  );
  for (const field of rpc.request.fields.filter(
    (one) => queryKeys.has(one.shape.key ?? "") && isStructured(one),
  ))
    conversion.note(
      "json-changes",
      "A gateway spells a query parameter that is a message or a map in its own way, if it takes one at all.",
      field.origin,
    );
  if (old && (rpc.request.keepsNameOf !== old.request || rpc.response.keepsNameOf !== old.response))
    conversion.warn(
      "number-changed",
      `${rpc.name} has another request or response message than it had, so old clients cannot call it.`,
      place,
    );
}

function warnOfStrayParameters(operation: Operation, conversion: Conversion): void {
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

const isStructured = ({ type, mapKey }: PlannedField) =>
  mapKey !== undefined || (typeof type === "object" && type.kind !== "enum" && type !== TIMESTAMP);

function routeFor({ shape, request, response }: PlannedRpc): Route {
  const nameOf = ({ fields }: PlannedMessage, key: string | undefined) =>
    key === undefined ? undefined : fields.find((field) => field.shape.key === key)?.name;
  const variables = variablesOf(shape.operation);
  const stated = (written: string, text: string) => {
    const { name, segments } = variables.find((variable) => variable.text === text) ?? {};
    const field = nameOf(request, name);
    return field && segments ? `{${field}${segments === "*" ? "" : `=${segments}`}}` : written;
  };
  return {
    method: shape.operation.method,
    path: shape.operation.path.replace(VARIABLE, stated),
    body: nameOf(request, shape.request.bodyKey),
    responseBody: nameOf(response, shape.response.bodyKey),
  };
}

/** Notes what an rpc has no place for, and returns the lines of comment that keep it. */
function leftOut(
  { node, parameters, body, answers, hasErrors }: Operation,
  conversion: Conversion,
): string[] {
  const place = conversion.index.placeOf(node);
  const namesIn = (wanted: string) =>
    parameters.filter(({ location }) => location === wanted).map(({ name }) => name);
  const answerHeaders = [...membersAt(node, "responses")]
    .filter(([status]) => status.startsWith("2"))
    .flatMap(([, { value }]) => [
      ...membersAt(conversion.index.targets.get(value) ?? value, "headers").keys(),
    ]);
  const streams = answers.flatMap(({ allMediaTypes }) =>
    allMediaTypes.filter((type) => type.includes("event-stream")),
  );
  const kinds: [label: string, names: string[], note: string][] = [
    ["Headers", namesIn("header"), HEADERS],
    ["Response headers", answerHeaders, HEADERS],
    ["Cookies", namesIn("cookie"), "Cookies stay a comment: gRPC has only metadata for them."],
    ["Callbacks", [...membersAt(node, "callbacks").keys()], CALLBACKS],
    [
      "Event stream",
      streams,
      "Event streams stay a comment. A streaming rpc for them must be written by hand.",
    ],
  ];
  const present = kinds.filter(([, names]) => names.length > 0);
  const answerTypes = new Set(
    answers.map(({ schema }) => schema && (conversion.index.targets.get(schema) ?? schema)),
  );
  const hasForm = body ? isForm(body.mediaType) : namesIn("formData").length > 0;
  const notes = [
    ...present.map(([, , note]) => note),
    hasErrors && "Error answers are left out: an rpc fails with a status instead.",
    answerTypes.size > 1 &&
      "An rpc has one response, which comes from the success answer with the lowest status.",
    hasForm && "A form becomes a message, which a gateway takes as JSON.",
  ];
  for (const note of notes) if (note) conversion.note("left-out", note, place);
  return present.map(([label, names]) => `${label}: ${[...new Set(names)].join(", ")}`);
}

const HEADERS = "Headers stay a comment: gRPC carries them as metadata, outside its messages.";
const CALLBACKS = "Callbacks and webhooks get no rpc, since it is the server that makes those calls.";

function noteDocument(root: JsonNode, conversion: Conversion): void {
  const { index } = conversion;
  if (membersAt(root, "webhooks").size > 0)
    conversion.note("left-out", CALLBACKS, index.placeOf(root, "webhooks"));
  for (const kind of ["requestBodies", "responses", "parameters"]) {
    for (const { value } of membersAt(child(root, "components") ?? root, kind).values())
      if (!index.named.has(value) && (kind !== "parameters" || stringAt(value, "in") === "body"))
        conversion.note(
          "left-out",
          "No operation uses this, so its inline schema is left out.",
          index.placeOf(value),
        );
  }
  noteServerPath(root, conversion);
}

function noteServerPath(holder: JsonNode, conversion: Conversion): void {
  const address = stringAt(holder, "basePath") ?? stringAt(child(child(holder, "servers"), "0"), "url") ?? "";
  const base = address.replace(/^([^/]*\/\/)?[^/]*/, "").replace(/\/$/, "");
  if (!base) return;
  const place = conversion.index.placeOf(holder, child(holder, "basePath") ? "basePath" : "servers");
  conversion.note("left-out", `The routes leave out the server's own path, ${base}.`, place);
}
