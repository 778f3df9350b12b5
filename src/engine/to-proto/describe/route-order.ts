// OpenAPI matches a concrete path before a templated one. grpc-gateway takes the last route that matches.
import { groupBy } from "../../group-by.ts";
import type { PlannedRpc, PlannedService } from "../names/services.ts";
import type { Conversion } from "../read/conversion.ts";
import { coveringKeys, keyPrefixes, routeKey, routeText } from "../services/route.ts";

/** Puts each rpc after those whose routes cover its own, with a note where these are in another service. */
export function orderRoutes(services: readonly PlannedService[], conversion: Conversion): void {
  const routed = services.flatMap((service) =>
    service.rpcs.flatMap((rpc) => (rpc.route ? { service, rpc, route: rpc.route } : [])),
  );
  const byKey = groupBy(routed, ({ route }) => routeKey(route));
  const prefixes = new Set([...byKey.keys()].flatMap(keyPrefixes));
  const earlier = new Map<PlannedRpc, PlannedRpc[]>();
  for (const { service, rpc, route } of routed) {
    const covering = coveringKeys(routeKey(route), prefixes).flatMap((key) => byKey.get(key) ?? []);
    earlier.set(
      rpc,
      covering.flatMap((other) => (other.service === service ? other.rpc : [])),
    );
    for (const other of covering.filter((one) => one.service !== service)) {
      const message = `The route "${routeText(other.route)}" of "${other.service.name}" also matches "${routeText(route)}" of "${service.name}". grpc-gateway takes the last match, so register "${service.name}" later, or give both operations the same tag.`;
      conversion.note("json-changes", message, conversion.index.placeOf(rpc.shape.operation.node));
    }
  }
  for (const service of services) service.rpcs = inOrder(service.rpcs, earlier);
}

function inOrder(rpcs: readonly PlannedRpc[], earlier: ReadonlyMap<PlannedRpc, PlannedRpc[]>): PlannedRpc[] {
  const ordered = new Set<PlannedRpc>();
  const add = (rpc: PlannedRpc) => {
    if (ordered.has(rpc)) return;
    for (const other of earlier.get(rpc) ?? []) add(other);
    ordered.add(rpc);
  };
  for (const rpc of rpcs) add(rpc);
  return [...ordered];
}
