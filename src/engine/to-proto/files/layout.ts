import { componentLeaders } from "../../graph.ts";
import { groupBy } from "../../group-by.ts";
import type { SchemaDocument } from "../../json-schema/documents.ts";
import type { Plan, PlannedType } from "../names/plan.ts";
import type { PlannedService } from "../names/services.ts";
import type { Conversion } from "../read/conversion.ts";
import { protoFileName } from "../words.ts";
import { filesByDocument, filesByService, Uses } from "./homes.ts";
import { byPath } from "./paths.ts";

/** One output, with its top-level declarations. All outputs have one package. */
export interface PlannedFile {
  path: string;
  /** The document that it stands for. */
  document?: SchemaDocument;
  types: PlannedType[];
  services: PlannedService[];
  /** The other outputs that it needs. */
  imports?: string[];
}

/** Deals the types and services out to files, so that each is declared once and no imports go in a circle. */
export function layOut(plan: Plan, conversion: Conversion): PlannedFile[] {
  const { split } = conversion.options;
  const [document] = conversion.index.inputs;
  const whole = {
    path: protoFileName(document?.path ?? ""),
    document,
    types: plan.top.types,
    services: plan.services,
  };
  if (split === "none" || plan.top.types.length === 0) return [whole];
  const uses = new Uses(plan);
  const dealt = (split === "files" ? filesByDocument : filesByService)(plan, uses, conversion);
  if (split === "files") noteEmpty(dealt, conversion);
  const files = joinCircles(
    dealt.filter((file) => !isEmpty(file)),
    uses,
    conversion,
  );
  for (const [file, imported] of importsAmong(files, uses)) file.imports = imported.map(({ path }) => path);
  noteStale(files, conversion);
  return files;
}

const isEmpty = ({ types, services }: PlannedFile) => types.length + services.length === 0;

function importsAmong(files: readonly PlannedFile[], uses: Uses): Map<PlannedFile, PlannedFile[]> {
  const homes = new Map(files.flatMap((file) => file.types.map((type) => [type, file] as const)));
  const importsOf = (file: PlannedFile) => new Set(uses.of(file).flatMap((type) => homes.get(type) ?? []));
  return new Map(files.map((file) => [file, [...importsOf(file)].filter((other) => other !== file)]));
}

function joinCircles(files: readonly PlannedFile[], uses: Uses, conversion: Conversion): PlannedFile[] {
  const edges = [...importsAmong(files, uses)].flatMap(([from, imported]) =>
    imported.map((to) => ({ from, to })),
  );
  const leaders = componentLeaders(edges);
  return [...groupBy(files, (file) => leaders.get(file) ?? file)].map(([leader, members]) => {
    if (members.length === 1) return leader;
    const sorted = members.toSorted(byPath);
    const first = sorted.find(({ path }) => conversion.previous.fileAt(path)) ?? sorted[0] ?? leader;
    const names = sorted.map(({ document, path }) => document?.path ?? path).join(", ");
    const message = `The types of ${names} refer to each other in a circle. Imports cannot do that, so they are all in ${first.path}.`;
    conversion.note("files-joined", message, first.document && conversion.index.placeOf(first.document.root));
    return {
      ...first,
      types: sorted.flatMap(({ types }) => types),
      services: sorted.flatMap(({ services }) => services),
    };
  });
}

function noteEmpty(files: readonly PlannedFile[], conversion: Conversion): void {
  const inputs = new Set<unknown>(conversion.index.inputs);
  const message =
    "This file needs no message or enum of its own, so it gets no .proto. What it says is written out where it is used.";
  for (const { document } of files.filter(isEmpty))
    if (document && inputs.has(document))
      conversion.note("no-output", message, conversion.index.placeOf(document.root));
}

/** A lone previous file may have any name. */
function noteStale(files: readonly PlannedFile[], conversion: Conversion): void {
  const { files: olds } = conversion.previous;
  const paths = new Set(files.map(({ path }) => path));
  const message =
    "This file is no longer among the outputs. Delete it, or the types that have moved are declared twice.";
  for (const { path } of olds.length > 1 ? olds : [])
    if (!paths.has(path)) conversion.note("previous-unused", message, { file: path });
}
