import { type Plan, Scope } from "../names/plan.ts";
import type { PlannedRpc, PlannedService } from "../names/services.ts";
import { isUsualMethod, type Route } from "../services/route.ts";
import { foreignName, reference } from "./references.ts";
import { quote } from "./text.ts";

export function importsOfService({ rpcs }: PlannedService): string[] {
  return rpcs.some(({ route }) => route) ? ["google/api/annotations.proto"] : [];
}

/** The types that a service's file must be able to see. */
export const typesOfService = ({ rpcs }: PlannedService) =>
  rpcs.flatMap(({ request, response }) => [request, response]);

/** An rpc's name can hide a message's. */
export function scopeOf({ name, rpcs }: PlannedService, { top }: Plan): Scope {
  const scope = new Scope(top, name);
  for (const rpc of rpcs) scope.take(rpc.name);
  return scope;
}

export function rpcLines(
  { name, request, response, route, deprecated }: PlannedRpc,
  scope: Scope,
  plan: Plan,
): string[] {
  const [input, output] = [request, response].map((type) => reference(type, scope, plan.package));
  const head = `rpc ${name}(${input}) returns (${output})`;
  const options = [
    ...(deprecated ? ["option deprecated = true;"] : []),
    ...(route ? httpOption(route, foreignName("google.api.http", scope, plan.package)) : []),
  ];
  return options.length > 0 ? [`${head} {`, ...options.map((line) => `  ${line}`), "}"] : [`${head};`];
}

function httpOption({ method, path, body, responseBody }: Route, name: string): string[] {
  const entries = [
    isUsualMethod(method)
      ? `${method}: ${quote(path)}`
      : `custom: {kind: ${quote(method.toUpperCase())}, path: ${quote(path)}}`,
    ...(body ? [`body: ${quote(body)}`] : []),
    ...(responseBody ? [`response_body: ${quote(responseBody)}`] : []),
  ];
  if (entries.length === 1) return [`option (${name}) = {${entries[0]}};`];
  return [`option (${name}) = {`, ...entries.map((entry) => `  ${entry}`), "};"];
}
