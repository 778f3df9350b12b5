import { groupBy } from "../../group-by.ts";
import { fileName } from "../../json-schema/addresses.ts";
import type { OldFile } from "../previous/table.ts";
import { quote } from "../print/text.ts";
import type { Conversion } from "../read/conversion.ts";
import { pascalCase } from "../words.ts";
import type { PlannedFile } from "./layout.ts";
import { folderOf } from "./paths.ts";

export interface FileOptions {
  /** As proto text. */
  options: string[];
  imports: string[];
}

/** Each file has the options of its previous version, unless an option of ours gives another value. */
export function optionsOfFiles(files: readonly PlannedFile[], conversion: Conversion): FileOptions[] {
  const { previous } = conversion;
  const sameNamed = groupBy(files, ({ path }) => fileName(path));
  const oldByFolder = groupBy(previous.files, ({ path }) => folderOf(path));
  return files.map(({ path }) => {
    const own = previous.fileAt(path) ?? (files.length === 1 ? previous.files[0] : undefined);
    const old = own ?? oldByFolder.get(folderOf(path))?.[0] ?? previous.files[0];
    const options = new Map(old?.options);
    if (old && !own) adapt(options, old, path, previous.files.length === 1);
    if (old && options.delete("features"))
      conversion.note("left-out", "The previous .proto's features are left out, since proto3 has none.", {
        file: old.path,
      });
    const { go_package: go, java_package: java } = conversion.options;
    if (go) options.set("go_package", [goPackageIn(quote(go), folderOf(path))]);
    if (java) options.set("java_package", [quote(java)]);
    // Java names a class after each file, whatever its folder.
    if (sameNamed.get(fileName(path))?.length !== 1 && !options.has("java_outer_classname"))
      options.set("java_outer_classname", [quote(pascalCase(path, "File"))]);
    return {
      options: [...options].flatMap(([name, values]) => values.map((value) => `${name} = ${value}`)),
      imports: old?.optionImports ?? [],
    };
  });
}

/** A new file takes another's options, but for those that name that file or its folder. */
function adapt(options: Map<string, string[]>, old: OldFile, path: string, isLone: boolean): void {
  options.delete("java_outer_classname");
  const [go] = options.get("go_package") ?? [];
  const oldFolder = isLone ? "" : folderOf(old.path);
  if (!go || oldFolder === folderOf(path)) return;
  const ending = `/${oldFolder.slice(0, -1)}"`;
  const base = go.endsWith(ending) ? `${go.slice(0, -ending.length)}"` : go;
  options.set("go_package", [goPackageIn(base, folderOf(path))]);
}

/** In Go each folder is a package of its own. `quoted` may end in a package's name, after a semicolon. */
function goPackageIn(quoted: string, folder: string): string {
  return folder ? quoted.replace(/(;\w+)?"$/, `/${folder.slice(0, -1)}"`) : quoted;
}
