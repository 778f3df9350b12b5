import type { SourceFile } from "../diagnostic.ts";

// Read from Google's package at build time, with one chunk for each file, loaded on first use.
// Its google/protobuf also holds protobuf's own test files, so those that protoc ships are named.
const bundled = import.meta.glob<string>(
  [
    "../../../node_modules/google-proto-files/google/protobuf/{any,api,descriptor,duration,empty,field_mask}.proto",
    "../../../node_modules/google-proto-files/google/protobuf/{source_context,struct,timestamp,type,wrappers}.proto",
    "../../../node_modules/google-proto-files/google/protobuf/{cpp_*,json_*,compiler/plugin}.proto",
    "../../../node_modules/google-proto-files/google/{type,rpc,iam,longrunning}/**/*.proto",
    "../../../node_modules/google-proto-files/google/api/*.proto",
  ],
  { query: "?raw", import: "default", exhaustive: true },
);

const LOADERS = new Map(
  Object.entries(bundled).map(([path, load]) => [path.slice(path.lastIndexOf("/google/") + 1), load]),
);

/** Google's package lacks these, so they are built in as descriptors and have no text. */
export const LANGUAGE_FEATURES = ["c_sharp", "go", "java"].map(
  (language) => `google/protobuf/${language}_features.proto`,
);

export function builtinPaths(): string[] {
  return [...LOADERS.keys(), ...LANGUAGE_FEATURES];
}

export function isBuiltin(path: string): boolean {
  return LOADERS.has(path) || LANGUAGE_FEATURES.includes(path);
}

/** google/iam and google/longrunning are built in too, but they are APIs, whose types count as the user's own. */
export function isCommonImport(path: string): boolean {
  return isBuiltin(path) && !/^google\/(iam|longrunning)\//.test(path);
}

export async function readBuiltin(path: string): Promise<SourceFile | undefined> {
  const load = LOADERS.get(path);
  return load && { path, text: await load() };
}

/** The package that a file has by convention: its folders. */
export const packageAt = (path: string) => path.split("/").slice(0, -1).join(".");

/** The built-in files that declare these types or options, given by full name. */
export async function builtinsDeclaring(fullNames: Iterable<string>): Promise<string[]> {
  const found = new Set<string>();
  for (const fullName of fullNames) {
    const [, folder, name] = /^\.?(google(?:\.[a-z\d]+)+)\.(\w+)/.exec(fullName) ?? [];
    if (!folder) continue;
    const paths = builtinPaths().filter((path) => packageAt(path) === folder);
    const declaration = new RegExp(
      `^(?:message|enum) ${name} \\{|^extend .*\\n(?:[^}\\n].*\\n|\\n)*?  \\w[\\w. ]* ${name} = `,
      "m",
    );
    const source = (await Promise.all(paths.map(readBuiltin))).find(
      (file) => file && declaration.test(file.text),
    );
    if (source) found.add(source.path);
  }
  return [...found];
}

/** Custom options that are read by name, so that their files need not be there, with the usual import of each. */
export const KNOWN_OPTION_FILES = [
  {
    path: "options.proto",
    pattern: /^(?:.*protoc-gen-jsonschema\/)?options\.proto$/,
    package: "protoc.gen.jsonschema",
    names: ["field_options", "file_options", "message_options", "enum_options"],
  },
  {
    path: "buf/validate/validate.proto",
    pattern: /(^|\/)buf\/validate\/validate\.proto$/,
    package: "buf.validate",
    names: ["field", "oneof", "message", "predefined"],
  },
  {
    path: "validate/validate.proto",
    pattern: /(^|\/)validate\/validate\.proto$/,
    package: "validate",
    names: ["rules", "required", "disabled", "ignored"],
  },
];
