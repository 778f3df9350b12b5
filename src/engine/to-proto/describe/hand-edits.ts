// What was written by hand on an rpc of the previous .proto either survives or gets a warning.
import { isPlanned, type ValueType } from "../names/plan.ts";
import type { PlannedRpc } from "../names/services.ts";
import type { Conversion } from "../read/conversion.ts";
import { canBeStated, type Route, routeKey, routeText } from "../services/route.ts";
import { textsIn } from "../services/variables.ts";

/** The routes of the rpc's http option, the main one first. `own` is the one that the document calls for. */
export function chooseRoutes(rpc: PlannedRpc, own: Route, conversion: Conversion): Route[] {
  const [main, ...additional] = rpc.shape.old?.bindings ?? [];
  if (!main) return canBeStated(own) ? [own] : [];
  const warn = (message: string) => warnAt(rpc, message, conversion);
  const survives = (route: Route) => {
    const lost = lostField(route, rpc);
    if (lost)
      warn(
        `The route "${routeText(route)}" of "${rpc.name}" in the previous .proto is left out, because it names the field "${lost}", which is gone. Write it again with the new fields.`,
      );
    return !lost;
  };
  if (!canBeStated(own)) {
    const kept = [main, ...additional].filter(survives);
    if (kept.includes(main) && routeKey(rpc.shape.old?.commentedRoute ?? main) !== routeKey(own))
      warn(
        `"${rpc.name}" keeps the route "${routeText(main)}" from the previous .proto, because google.api.http cannot state the document's "${routeText(own)}". Check that it still suits.`,
      );
    return kept;
  }
  // A variable that only follows its field to a new name changes no request.
  const isMoved = routeKey(main) !== routeKey(own) || (main.path !== own.path && !lostField(main, rpc));
  if (isMoved)
    warn(
      `The route of "${rpc.name}" changes from "${routeText(main)}" to the document's "${routeText(own)}", so old HTTP clients may miss it. To serve both, list the old one under "additional_bindings".`,
    );
  const whole = { ...own, body: "*" };
  return [
    main.body === "*" && canBeStated(whole) ? whole : own,
    ...additional.filter((route) => routeKey(route) !== routeKey(own)).filter(survives),
  ];
}

/** The first field that a route names and its rpc's messages lack. */
function lostField(
  { path, body, responseBody }: Route,
  { request, response }: PlannedRpc,
): string | undefined {
  const inPath = textsIn(path).map((text) => text.replace(/=.*/, ""));
  const inRequest = body && body !== "*" ? [...inPath, body] : inPath;
  const lost = inRequest.find((name) => !hasField(request, name.split(".")));
  return lost ?? (responseBody && !hasField(response, responseBody.split(".")) ? responseBody : undefined);
}

function hasField(type: ValueType, [name, ...rest]: readonly string[]): boolean {
  const fields = isPlanned(type) && type.kind === "message" ? type.fields : [];
  const field = fields.find((one) => one.name === name);
  return field !== undefined && (rest.length === 0 || hasField(field.type, rest));
}

export function warnOfDroppedOptions(rpc: PlannedRpc, conversion: Conversion): void {
  const { old } = rpc.shape;
  if (!old) return;
  const warn = (option: string, holder: string) =>
    warnAt(
      rpc,
      `The option "${option}" that "${holder}" has in the previous .proto is left out, because the document does not call for it. If you need it, add it to the output again.`,
      conversion,
    );
  for (const option of old.serviceOptions) warn(option, old.service);
  for (const option of old.options) if (option !== "deprecated" || !rpc.deprecated) warn(option, old.name);
}

function warnAt({ shape }: PlannedRpc, message: string, conversion: Conversion): void {
  conversion.warn("left-out", message, conversion.index.placeOf(shape.operation.node));
}
