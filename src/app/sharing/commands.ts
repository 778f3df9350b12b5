import { formatOptions } from "../../engine/options.ts";
import { isSplit, type Layout, type Request } from "../../worker/api.ts";

/** Each of these runs in the folder where the open files lie under their paths, and gives the page's output. */
export type WriteCommand = (request: Request, layout: Layout) => string;

/** Quotes one word for a POSIX shell. */
function quote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

const line = (...words: string[]) => words.map(quote).join(" ");

/** A path that a program cannot mistake for a flag or a response file. */
const asPath = (path: string) => (/^[-@]/.test(path) ? `./${path}` : path);

const isJson = (path: string) => /\.json$/i.test(path);

const pathsOf = ({ files }: Request, areSets: boolean) =>
  files.filter(({ isDescriptorSet = false }) => isDescriptorSet === areSets).map(({ path }) => asPath(path));

/** `target` is always spelt out, because the plugin's default is not the page's. */
function optionList({ direction, options }: Request): string[] {
  return formatOptions(direction === "to-schema" ? { target: "2020-12", ...options } : options);
}

function includeFlags(folders: readonly string[]): string[] {
  return folders.join() === "." ? [] : folders.flatMap((folder) => ["-I", asPath(folder)]);
}

export const twinschemaCommand: WriteCommand = (request, { roots }) => {
  const { direction, files, active, previous, previousFiles } = request;
  const options = optionList(request).join(",");
  const start = [
    "twinschema",
    direction,
    ...(direction === "to-schema" ? includeFlags(roots) : []),
    ...(options ? ["--opt", options] : []),
  ];
  const paths = files.map(({ path }) => asPath(path));
  if (direction === "to-schema") return line(...start, "-o", "schemas", ...paths);
  // Without split the page converts the file on show, and has the others for its references.
  const others = paths.filter((_, index) => index !== active).flatMap((path) => ["--with", path]);
  const written = files.filter(({ text }) => text.trim() !== "").map(({ path }) => asPath(path));
  const [before, after] = isSplit(request)
    ? [start, written]
    : [[...start, ...others], [paths[active] ?? ""]];
  const command = (...flags: string[]) =>
    [line(...before), ...flags, line("-o", "protos", ...after)].join(" ");
  // The previous protos are no files that the page knows, so they go along in the command.
  if (previousFiles && isSplit(request)) {
    const writes = previousFiles.map(({ path, text }) => `${line("printf", "%s", text)} > ${inside(path)}`);
    return [
      ...newFolderFor(previousFiles.map(({ path }) => path)),
      ...writes,
      command('--previous "$d"'),
    ].join(" && ");
  }
  return previous ? `${line("printf", "%s", previous)} | ${command("--previous -")}` : command();
};

/** A path in the folder that `newFolderFor` makes, which it cannot leave. */
const inside = (path: string) => `"$d"/${quote(path.replace(/(^|\/)\.\.(?=\/)/g, "$1."))}`;

function newFolderFor(paths: readonly string[]): string[] {
  const folders = new Set(paths.map((path) => inside(path.replace(/[^/]*$/, "") || ".")));
  return ["d=$(mktemp -d)", `mkdir -p ${[...folders].join(" ")}`];
}

export const protocCommand: WriteCommand = (request, { roots, misplaced, packed }) => {
  const given = pathsOf(request, true);
  const sets = given.map((path) => (isJson(path) ? `${path}.binpb` : path));
  // protoc reads only the binary form of an image.
  const builds = given.filter(isJson).map((path) => line("buf", "build", path, "-o", `${path}.binpb`));
  const protoc = line(
    "protoc",
    ...(sets.length > 0 ? [`--descriptor_set_in=${sets.join(":")}`] : []),
    ...includeFlags([...misplaced.map(({ path, importedAs }) => `${importedAs}=${path}`), ...roots]),
    "--jsonschema_out=.",
    `--jsonschema_opt=${optionList(request).join(",")}`,
    ...packed.map(asPath),
    ...pathsOf(request, false),
  );
  return [...builds, protoc].join(" && ");
};

const yamlText = (text: string) =>
  /^[\w=./-]+$/.test(text) && !/^[\d.-]+$/.test(text) ? text : JSON.stringify(text);

export const bufConfig: WriteCommand = (request, layout) => {
  const items = (values: readonly string[]) => values.map((value) => `      - ${yamlText(value)}\n`).join("");
  const plugin = `plugins:\n  - local: protoc-gen-jsonschema\n    out: schemas\n    strategy: all\n    opt:\n${items(optionList(request))}`;
  const sets = pathsOf(request, true);
  const staging = stagingCommand(request, layout);
  const [root = "."] = layout.roots;
  const inputs = [
    ...sets.map(
      (set) =>
        `  - ${isJson(set) ? "json" : "binary"}_image: ${yamlText(set)}\n${sets.length === 1 ? `    paths:\n${items(layout.packed)}` : ""}`,
    ),
    ...(root !== "." && !staging ? [`  - directory: ${yamlText(root)}\n`] : []),
  ];
  const comment = staging
    ? `# These files have no single import root. Unless a buf.yaml lists their modules, run:\n# ${staging}\n`
    : "";
  return `${comment}version: v2\n${inputs.length > 0 ? `inputs:\n${inputs.join("")}` : ""}${plugin}`;
};

/** buf finds an import only at its path below a module, so this copies the files into one such folder. */
function stagingCommand({ files }: Request, { roots, misplaced }: Layout): string | undefined {
  if (roots.length < 2 && misplaced.length === 0) return undefined;
  const places = files
    .filter(({ path, isDescriptorSet }) => !isDescriptorSet && !/[\p{Cc}\u2028\u2029]/u.test(path))
    .map(({ path }) => {
      const root = roots.find((folder) => path.startsWith(`${folder}/`));
      const moved = misplaced
        .find((file) => file.path === path)
        ?.importedAs.replace(/[\p{Cc}\u2028\u2029]/gu, "");
      return { path, to: moved ?? path.slice(root ? root.length + 1 : 0) };
    });
  const copies = places.map(({ path, to }) => `cp ${quote(asPath(path))} ${inside(to)}`);
  return [...newFolderFor(places.map(({ to }) => to)), ...copies, 'buf generate "$d"'].join(" && ");
}
