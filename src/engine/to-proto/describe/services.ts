import { child, type JsonNode, membersAt, primitive, stringAt } from "../../json/tree.ts";
import type { Plan, PlannedMessage } from "../names/plan.ts";
import type { PlannedRpc } from "../names/services.ts";
import type { Conversion } from "../read/conversion.ts";
import { isForm, type Operation } from "../read/operations.ts";
import { canBeStated, type Route } from "../services/route.ts";
import { rawBodyComment } from "../services/schemas.ts";
import { VARIABLE, variablesOf } from "../services/variables.ts";
import { routeComment } from "./comment-forms.ts";
import { chooseRoutes, warnOfDroppedOptions } from "./hand-edits.ts";
import { noteSpellings, warnOfStrayParameters } from "./parameters.ts";
import { orderRoutes } from "./route-order.ts";

/** `buf lint` wants each rpc to have a response of its own, which `google.api.HttpBody` is not. */
const LINT_EXEMPTIONS = [
  "buf:lint:ignore RPC_REQUEST_RESPONSE_UNIQUE",
  "buf:lint:ignore RPC_RESPONSE_STANDARD_NAME",
];

/** Gives each rpc its comment and its route, and says what of its operation is left out. */
export function describeServices({ services }: Plan, conversion: Conversion): void {
  for (const service of services) {
    service.comment = paragraphsOf(service.rpcs[0]?.shape.tag, ["description"]);
    for (const rpc of service.rpcs) describeRpc(rpc, conversion);
  }
  orderRoutes(services, conversion);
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
  const { operation, response } = rpc.shape;
  const route = routeFor(rpc);
  const [answer] = operation.answers;
  const remarks = [
    ...(canBeStated(route) ? [] : [routeComment(route)]),
    ...leftOut(operation, conversion),
    ...(answer && !response ? [...rawBodyComment(answer), ...LINT_EXEMPTIONS] : []),
  ];
  const text = paragraphsOf(operation.node, ["summary", "description"]);
  rpc.comment = [...text, ...(text.length > 0 && remarks.length > 0 ? [""] : []), ...remarks];
  rpc.deprecated = primitive(child(operation.node, "deprecated")) === true;
  [rpc.route, ...rpc.additionalRoutes] = chooseRoutes(rpc, route, conversion);
  noteRoute(rpc, conversion);
  warnOfStrayParameters(operation, conversion);
  if (operation.serversHolder) noteServerPath(operation.serversHolder, conversion);
  noteSpellings(rpc, conversion);
  warnOfDroppedOptions(rpc, conversion);
  warnOfOtherMessages(rpc, conversion);
}

function noteRoute({ route, shape }: PlannedRpc, conversion: Conversion): void {
  const place = conversion.index.placeOf(shape.operation.node);
  if (!route) {
    const message =
      "google.api.http cannot state this route, so it stays a comment. A variable must be a whole segment without a constraint, only the last may take the rest of the path, a path has no query or last slash, and a GET has no body.";
    conversion.note("left-out", message, place);
  } else if (route.method === "delete" && route.body) {
    const message =
      'This DELETE has a body, which the generator of grpc-gateway refuses by default. Run it with "allow_delete_body=true".';
    conversion.note("json-changes", message, place);
  }
}

function warnOfOtherMessages({ name, shape, request, response }: PlannedRpc, conversion: Conversion): void {
  const { old, operation } = shape;
  if (!old) return;
  const keepsResponse =
    response.kind === "imported"
      ? response.fullName === old.response?.fullName
      : response.keepsNameOf === old.response;
  if (keepsResponse && request.keepsNameOf === old.request) return;
  const message = `${name} has another request or response message than it had, so old clients cannot call it.`;
  conversion.warn("number-changed", message, conversion.index.placeOf(operation.node));
}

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
    responseBody: response.kind === "message" ? nameOf(response, shape.response?.bodyKey) : undefined,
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
      'Event streams stay a comment. To stream one, write "stream" before the response type; a later run keeps it from the previous .proto.',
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
  for (const kind of ["requestBodies", "responses", "mediaTypes", "parameters"]) {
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
