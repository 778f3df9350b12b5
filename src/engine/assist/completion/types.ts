import { type NamedType, type ProtoFile, SCALARS, typesIn } from "../../proto/model.ts";
import { qualify } from "../../proto/names.ts";
import { type Completion, importEdit, keywords } from "./completion.ts";

/** The types that a field in `enclosing` could have, each as it is best written there. */
export function typeCompletions(
  file: ProtoFile,
  files: readonly ProtoFile[],
  enclosing: readonly NamedType[],
): Completion[] {
  const nameOf = (type: NamedType): string => {
    if (type.parent)
      return enclosing.includes(type.parent) ? type.name : `${nameOf(type.parent)}.${type.name}`;
    return type.file.package === file.package ? type.name : qualify(type.file.package, type.name);
  };
  const visible = visibleFrom(file);
  const importers = importersOf(file, files);
  const importPathOf = importPathFinder(files);
  const items = new Map<string, Completion>();
  // Of two types with one name, the one that needs no import wins. A file that imports this one would close a circle.
  for (const other of new Set([...visible, ...files.filter((one) => !importers.has(one))])) {
    const addsImport = visible.has(other) ? undefined : importEdit(file, importPathOf(other));
    for (const type of typesIn(other)) {
      const text = nameOf(type);
      if (!items.has(text))
        items.set(text, { kind: type.kind, text, detail: other.path.replace(/^.*\//, ""), addsImport });
    }
  }
  return [...items.values(), ...keywords(SCALARS)];
}

/** The file itself, its imports, and what those import publicly. */
function visibleFrom(file: ProtoFile): Set<ProtoFile> {
  const visible = new Set([file]);
  for (const importer of visible)
    for (const line of importer.imports)
      if (line.file && (importer === file ? line.modifier !== "option" : line.modifier === "public"))
        visible.add(line.file);
  return visible;
}

/** `files` has each file after its imports. */
function importersOf(file: ProtoFile, files: readonly ProtoFile[]): Set<ProtoFile | undefined> {
  const importers = new Set<ProtoFile | undefined>([file]);
  for (const other of files) if (other.imports.some((line) => importers.has(line.file))) importers.add(other);
  return importers;
}

/** An open file's path may start above its import root. Other import lines, or else its package, show where that is. */
function importPathFinder(files: readonly ProtoFile[]): (file: ProtoFile) => string {
  const lines = files.flatMap(({ imports }) => imports);
  const known = new Map(lines.map(({ file, path }) => [file, path]));
  const roots = new Set(
    lines.flatMap(({ file, path }) =>
      file?.path.endsWith(`/${path}`) ? [file.path.slice(0, -path.length)] : [],
    ),
  );
  return (file) => {
    const { path } = file;
    const root = [...roots].find((folder) => path.startsWith(folder));
    const byPackage = `${file.package.replaceAll(".", "/")}/${path.replace(/^.*\//, "")}`;
    return (
      known.get(file) ?? (root ? path.slice(root.length) : path.endsWith(`/${byPackage}`) ? byPackage : path)
    );
  };
}
