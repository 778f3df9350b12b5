import { type Route, routeKey } from "../../services/route.ts";
import type { RpcShape } from "../../services/services.ts";
import type { OldRpc, Previous } from "../table.ts";
import { Pairing } from "./pairing.ts";

/** An rpc is known by its route, and else by its name. Returns the old rpcs that no operation matches. */
export function matchRpcs(
  rpcs: readonly Pick<RpcShape, "name" | "operation" | "old">[],
  previous: Previous,
): OldRpc[] {
  const keyOf = (route: Route | undefined) => route && routeKey(route);
  const mainKey = ({ bindings, commentedRoute }: OldRpc) => keyOf(bindings[0] ?? commentedRoute);
  const { olds } = new Pairing(rpcs, previous.rpcs)
    .by(
      ({ name, operation }) => [`${name} ${routeKey(operation)}`],
      (old) => `${old.name} ${mainKey(old)}`,
    )
    .by(({ operation }) => [routeKey(operation)], mainKey)
    // An option that was written by hand has another path than the document.
    .by(
      ({ operation }) => [routeKey(operation)],
      ({ commentedRoute }) => keyOf(commentedRoute),
    )
    .by(
      ({ name }) => [name],
      ({ name }) => name,
    );
  return [...olds];
}
