import type { Diagnostic } from "../diagnostic.ts";
import type { ToSchemaOptions } from "../options.ts";
import { type Model, type NamedType, type ProtoFile, placeOf, typesIn } from "../proto/model.ts";
import { isClassic } from "../targets.ts";
import { didYouMean, nearest } from "../text/suggest.ts";
import { flavourOf } from "./flavours/flavours.ts";
import { isRestricted } from "./other-generators/read.ts";
import { pluginFlag } from "./plugin-options.ts";

/** The types that get a file of their own, in the order in which they are written. */
export function chooseRoots(model: Model, options: ToSchemaOptions, diagnostics: Diagnostic[]): NamedType[] {
  const skip = (what: string, place: { file: string }) => {
    if (options.debug)
      diagnostics.push({
        severity: "note",
        code: "debug",
        message: `Skipped ${what}: it has the ignore option.`,
        ...place,
      });
    return false;
  };
  const files = model.inputs.filter(
    (file) => !pluginFlag(file, "file", "ignore") || skip(file.path, { file: file.path }),
  );
  const wanted = new Set(options.messages);
  const unmatched = new Set(wanted);
  const isWanted = (type: NamedType) => {
    if (wanted.size === 0 || (isClassic(options) && type.kind === "enum")) return true;
    const names = (isClassic(options) ? [type.name] : spellings(type)).filter((name) => wanted.has(name));
    for (const name of names) unmatched.delete(name);
    return names.length > 0;
  };
  const candidates = files.flatMap((file) =>
    isClassic(options)
      ? classicCandidates(file)
      : wanted.size > 0
        ? typesIn(file)
        : [...file.messages, ...file.enums],
  );
  // A nested type answers to its simple name only where no top-level one does.
  const topLevel = new Set(candidates.filter(({ parent }) => !parent).map(({ name }) => name));
  const spellings = ({ name, fullName, file, parent }: NamedType) => [
    fullName,
    `.${fullName}`,
    fullName.slice(file.package ? file.package.length + 1 : 0),
    ...(parent && topLevel.has(name) ? [] : [name]),
  ];
  const { canBeRoot = () => true } = flavourOf(options);
  const roots = candidates
    .filter((type) => canBeRoot(type) && !(options.openapi_annotations && isRestricted(type)))
    .filter(
      (type) =>
        isWanted(type) && (!pluginFlag(type, type.kind, "ignore") || skip(type.fullName, placeOf(type))),
    );
  for (const name of unmatched) {
    const hint = didYouMean(
      nearest(
        name,
        candidates.map((type) => type.name),
      ),
    );
    diagnostics.push({
      severity: "warning",
      code: "unknown-message",
      message: `messages names "${name}", but there is no such message.${hint}`,
      fix: { kind: "options", title: "Clear messages", options: { messages: [] } },
    });
  }
  return roots;
}

/** The plugin writes a file's enums only when it has no messages. */
function classicCandidates(file: ProtoFile): NamedType[] {
  return file.messages.length > 0 ? file.messages : file.enums;
}
