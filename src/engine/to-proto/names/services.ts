import { groupBy } from "../../group-by.ts";
import { HTTP_BODY, type ImportedType } from "../imported.ts";
import type { Conversion } from "../read/conversion.ts";
import type { RpcMessage } from "../services/messages.ts";
import type { Route } from "../services/route.ts";
import type { RpcShape } from "../services/services.ts";
import { firstFree } from "../words.ts";
import type { Namer } from "./namer.ts";
import type { Planned, PlannedMessage } from "./plan.ts";

export interface PlannedService extends Planned {
  rpcs: PlannedRpc[];
}

export interface PlannedRpc extends Planned {
  shape: RpcShape;
  request: PlannedMessage;
  response: PlannedMessage | ImportedType;
  /** Absent where `google.api.http` cannot state it. */
  route?: Route;
  /** The `additional_bindings` of the previous .proto. */
  additionalRoutes?: Route[];
}

/** Names services, rpcs and their messages as `buf lint` wants. An rpc of the previous .proto stays where it was. */
export function nameServices(
  rpcs: readonly RpcShape[],
  namer: Namer,
  conversion: Conversion,
): PlannedService[] {
  const groups = groupBy(rpcs, ({ old, serviceName }) => old?.service ?? `${serviceName}Service`);
  return [...groups].map(([wanted, members]): PlannedService => {
    const name = claimService(wanted, namer);
    const taken = new Set(members.flatMap(({ old }) => old?.name ?? []));
    const counters = new Map<string, number>();
    // In a fixed order, so that reordering the document renames nothing.
    const sorted = members.toSorted((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1));
    const planned = new Map(
      sorted.map((shape): [RpcShape, PlannedRpc] => {
        const isFree = (rpc: string) =>
          !taken.has(rpc) && sidesOf(shape).every(([side, end]) => messageName(side, name, rpc + end, namer));
        const rpc = shape.old?.name ?? firstFree(shape.name, "", isFree, counters);
        taken.add(rpc);
        const request = declare(shape.request, name, `${rpc}Request`, namer);
        const response = shape.response ? declare(shape.response, name, `${rpc}Response`, namer) : HTTP_BODY;
        return [
          shape,
          {
            name: rpc,
            shape,
            request,
            response,
            comment: [],
            origin: conversion.originOf(shape.operation.node),
          },
        ];
      }),
    );
    return { name, rpcs: members.flatMap((shape) => planned.get(shape) ?? []), comment: [] };
  });
}

const sortKey = ({ operation }: RpcShape) => `${operation.path} ${operation.method}`;
const sidesOf = ({ request, response }: RpcShape) => [
  [request, "Request"] as const,
  ...(response ? [[response, "Response"] as const] : []),
];

function claimService(wanted: string, { top }: Namer): string {
  let name = wanted;
  for (let count = 1; top.has(name); count++)
    name = wanted.replace(/(Service)?$/, `Api${count > 1 ? count : ""}Service`);
  top.take(name);
  return name;
}

/** The service's name goes in front where a schema or another rpc has the plain one. */
function messageName(
  { shape }: RpcMessage,
  service: string,
  plain: string,
  namer: Namer,
): string | undefined {
  if (!shape.isOfRpc || namer.planned.has(shape)) return plain;
  return [plain, service + plain].find((name) => namer.isFreeAtTop(shape, name));
}

function declare(message: RpcMessage, service: string, plain: string, namer: Namer): PlannedMessage {
  const { shape } = message;
  if (shape.isOfRpc && shape.owner)
    namer.reserve(shape.owner, shape, messageName(message, service, plain, namer) ?? plain);
  return namer.useMessage(shape);
}
