import { isPlanned, type Plan, Scope } from "../names/plan.ts";
import type { PlannedRpc, PlannedService } from "../names/services.ts";
import { isUsualMethod, type Route } from "../services/route.ts";
import { foreignName, reference } from "./references.ts";
import { quote } from "./text.ts";

export function importsOfService({ rpcs }: PlannedService): string[] {
  return rpcs.flatMap(({ route, response }) => [
    ...(route ? ["google/api/annotations.proto"] : []),
    ...(response.kind === "imported" ? [response.path] : []),
  ]);
}

/** The types that a service's file must be able to see. */
export const typesOfService = ({ rpcs }: PlannedService) =>
  rpcs.flatMap(({ request, response }) => (isPlanned(response) ? [request, response] : [request]));

/** An rpc's name can hide a message's. */
export function scopeOf({ name, rpcs }: PlannedService, { top }: Plan): Scope {
  const scope = new Scope(top, name);
  for (const rpc of rpcs) scope.take(rpc.name);
  return scope;
}

export function rpcLines(
  { name, shape: { old }, request, response, route, additionalRoutes = [], deprecated }: PlannedRpc,
  scope: Scope,
  plan: Plan,
): string[] {
  const [input, output] = [request, response].map((type) => reference(type, scope, plan.package));
  const stream = (isStream: boolean | undefined) => (isStream ? "stream " : "");
  const head = `rpc ${name}(${stream(old?.streamsRequest)}${input}) returns (${stream(old?.streamsResponse)}${output})`;
  const options = [
    ...(deprecated ? ["option deprecated = true;"] : []),
    ...(route
      ? httpOption(route, additionalRoutes, foreignName("google.api.http", scope, plan.package))
      : []),
  ];
  return options.length > 0 ? [`${head} {`, ...indented(options), "}"] : [`${head};`];
}

const indented = (lines: readonly string[]) => lines.map((line) => `  ${line}`);

function httpOption(route: Route, additional: readonly Route[], name: string): string[] {
  const bindings = additional.flatMap((other) => inBraces("additional_bindings: ", entriesOf(other), ""));
  return inBraces(`option (${name}) = `, [...entriesOf(route), ...bindings], ";");
}

function inBraces(before: string, entries: readonly string[], after: string): string[] {
  if (entries.length === 1) return [`${before}{${entries[0]}}${after}`];
  return [`${before}{`, ...indented(entries), `}${after}`];
}

function entriesOf({ method, path, body, responseBody }: Route): string[] {
  return [
    isUsualMethod(method)
      ? `${method}: ${quote(path)}`
      : `custom: {kind: ${quote(method.toUpperCase())}, path: ${quote(path)}}`,
    ...(body ? [`body: ${quote(body)}`] : []),
    ...(responseBody ? [`response_body: ${quote(responseBody)}`] : []),
  ];
}
