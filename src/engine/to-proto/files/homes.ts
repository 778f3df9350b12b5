import { allTypes, isPlanned, type Plan, type PlannedType } from "../names/plan.ts";
import { typesOfService } from "../print/rpc.ts";
import type { Conversion } from "../read/conversion.ts";
import { snakeCase } from "../words.ts";
import type { PlannedFile } from "./layout.ts";
import { pathClaimer } from "./paths.ts";

/** The top-level types that the fields of each top-level type refer to, and those of the types inside it. */
export class Uses {
  private readonly tops = new Map<PlannedType, PlannedType>();

  constructor({ top }: Plan) {
    for (const type of top.types) for (const inner of allTypes({ types: [type] })) this.tops.set(inner, type);
  }

  of({ types = [], services = [] }: Partial<Pick<PlannedFile, "types" | "services">>): PlannedType[] {
    const fields = allTypes({ types }).flatMap((type) => (type.kind === "message" ? type.fields : []));
    const used = [...fields.map(({ type }) => type).filter(isPlanned), ...services.flatMap(typesOfService)];
    return [...new Set(used.flatMap((type) => this.tops.get(type) ?? []))];
  }

  /** Calls `visit` with each of `starts`, and then with what those use for which it returns true. */
  walk(starts: readonly PlannedType[], visit: (type: PlannedType) => boolean): void {
    const queue = [...starts];
    for (const type of queue) if (visit(type)) queue.push(...this.of({ types: [type] }));
  }
}

/** A named schema's type goes into the file of its document, and any other type into the first file that uses it. */
export function filesByDocument(plan: Plan, uses: Uses, conversion: Conversion): PlannedFile[] {
  const { index } = conversion;
  const files = new Map(
    conversion.documents.map((document): [unknown, PlannedFile] => [
      document,
      { path: conversion.pathsOf(document).proto, document, types: [], services: [] },
    ]),
  );
  for (const service of plan.services)
    files.get(service.rpcs[0]?.shape.operation.document)?.services.push(service);
  const homeless = new Set<PlannedType>();
  for (const type of plan.top.types) {
    const { shape } = type;
    const owner = shape.kind === "message" && shape.isOfRpc ? undefined : (shape.owner ?? shape.home);
    if (!files.get(owner && index.siteOf(owner)?.owner)?.types.push(type)) homeless.add(type);
  }
  for (const file of files.values())
    uses.walk(uses.of(file), (type) => homeless.delete(type) && file.types.push(type) > 0);
  const all = [...files.values()];
  all.at(-1)?.types.push(...homeless);
  return all;
}

/** A type that one service alone uses goes into that service's file, and all the others into one more. */
export function filesByService(plan: Plan, uses: Uses, conversion: Conversion): PlannedFile[] {
  const [document, other] = conversion.index.inputs;
  const claim = pathClaimer();
  const path = claim(document && !other ? conversion.pathsOf(document).proto : "shared.proto");
  const shared: PlannedFile = { path, document, types: [], services: [] };
  const own = plan.services.map(
    (service): PlannedFile => ({
      path: claim(snakeCase(service.name, "service")),
      document: service.rpcs[0]?.shape.operation.document,
      types: [],
      services: [service],
    }),
  );
  const homes = new Map<PlannedType, PlannedFile>();
  const useIn = (file: PlannedFile) => (type: PlannedType) => {
    const home = homes.get(type);
    if (home === file || home === shared) return false;
    homes.set(type, home ? shared : file);
    return true;
  };
  for (const file of own) uses.walk(uses.of(file), useIn(file));
  // What the shared file needs is shared too, or it would import a service's file.
  uses.walk(
    plan.top.types.filter((type) => !homes.has(type)),
    useIn(shared),
  );
  for (const type of plan.top.types) homes.get(type)?.types.push(type);
  return [...own, shared];
}
