import type { Result, SourceFile } from "../diagnostic.ts";
import type { DiagnosticCode } from "../diagnostic-codes.ts";
import { tooLarge } from "../limits.ts";
import { builtinsDeclaring } from "./builtins.ts";
import { type DescriptorSet, isJsonImage } from "./descriptors/detect.ts";
import { type Linked, linkAll } from "./link/all.ts";
import { type FindImport, Loader } from "./load.ts";
import type { Model, ProtoFile } from "./model.ts";
import { findAmong } from "./open-files.ts";

/** The text of a .proto, or the bytes of a descriptor set. */
export type ProtoSource = SourceFile | DescriptorSet;

/**
 * Parses, links and checks .proto files and descriptor sets. An input with an error in it, or in what it
 * imports, is left out of the model's inputs; with none left there is no model. `further` files are loaded
 * too, for the types that an Any may hold, but are not among the inputs.
 */
export async function compileProto(
  inputs: readonly ProtoSource[],
  findImport?: FindImport,
  further: readonly ProtoSource[] = [],
): Promise<Result<Model>> {
  return (await compile(inputs, further, findImport, [])).result;
}

/** The codes of the errors for a type that cannot be found. */
export const UNKNOWN_TYPE_CODES: readonly DiagnosticCode[] = ["unknown-type", "not-imported"];

/** For a source that is being written: an unknown type is still an error, but only leaves its field open. */
export async function compileDraft(inputs: readonly ProtoSource[]): Promise<Result<Model>> {
  return (await compile(inputs, [], undefined, UNKNOWN_TYPE_CODES)).result;
}

/** For an editor: the inputs and their imports, each linked as far as its errors allow. */
export async function linkDraft(inputs: readonly ProtoSource[]): Promise<ProtoFile[]> {
  return (await compile(inputs, [], undefined, [])).files;
}

async function withBinarySet(source: ProtoSource): Promise<ProtoSource> {
  if ("text" in source || !isJsonImage(source.bytes)) return source;
  return (await import("./descriptors/json-image.ts")).binarySetOf(source);
}

async function compile(
  inputs: readonly ProtoSource[],
  further: readonly ProtoSource[],
  findImport: FindImport | undefined,
  tolerated: readonly DiagnosticCode[],
): Promise<Linked> {
  const all = [...inputs, ...further];
  const texts = all.filter((source) => "text" in source);
  const refusal = tooLarge(texts);
  if (refusal) return { result: { diagnostics: [refusal] }, unknown: [], files: [] };
  const sources = await Promise.all(all.map(withBinarySet));
  const attempt = async (implied: readonly string[]) => {
    const loader = new Loader(findImport ?? findAmong(texts));
    const descriptors =
      texts.length < all.length
        ? await (await import("./descriptors/read.ts")).DescriptorReader.open(loader)
        : undefined;
    const parsed = sources.map((source) =>
      "text" in source ? [loader.parse(source)] : (descriptors?.addSet(source) ?? []),
    );
    for (const path of implied) {
      const builtin = await loader.find(path, "");
      if (builtin) await loader.loadImports(builtin);
    }
    for (const file of parsed.flat()) await loader.loadImports(file);
    const linked = await linkAll(loader, parsed.slice(0, inputs.length).flat(), tolerated);
    if (linked.result.value) descriptors?.finish(linked.result.value);
    return linked;
  };
  const first = await attempt([]);
  // Only linking shows which built-in types are used without their import.
  const implied = await builtinsDeclaring(first.unknown);
  return implied.length > 0 ? attempt(implied) : first;
}
