import { routeKey } from "../../services/route.ts";
import type { RpcShape } from "../../services/services.ts";
import type { OldRpc, Previous } from "../table.ts";
import { Pairing } from "./pairing.ts";

/** An rpc is known by its route, and else by its name. */
export function matchRpcs(
  rpcs: readonly Pick<RpcShape, "name" | "operation" | "old">[],
  previous: Previous,
): void {
  const keyOf = ({ route }: OldRpc) => route && routeKey(route);
  new Pairing(rpcs, previous.rpcs)
    .by(
      ({ name, operation }) => [`${name} ${routeKey(operation)}`],
      (old) => `${old.name} ${keyOf(old)}`,
    )
    .by(({ operation }) => [routeKey(operation)], keyOf)
    .by(
      ({ name }) => [name],
      ({ name }) => name,
    );
}
