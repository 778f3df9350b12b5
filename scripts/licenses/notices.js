import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;
const LICENSE_FILE = /^(licen[cs]e|copying)(?!.*\.([cm]?[jt]s|map)$)/i;
const NOTICE_FILE = /^(notice|third-?party-?(notice|licen[cs]e))s?(\.txt|\.md)?$/i;
/** The comment that opens a file, and any that is marked to be kept. */
const COMMENT = /^\s*(?:\/\*[\s\S]*?\*\/|(?:\/\/.*\r?\n)+)|\/\*![\s\S]*?\*\//g;

/** Notices that the package of a file leaves out. */
const UNSTATED = new Map([
  [
    "codicon.ttf",
    `The icon font is Codicons (https://github.com/microsoft/vscode-codicons), unchanged, by Microsoft and
contributors, under the Creative Commons Attribution 4.0 International Public License:
https://creativecommons.org/licenses/by/4.0/legalcode`,
  ],
]);

const read = (path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n").trim();
const section = (title, texts) =>
  `${"=".repeat(80)}\n${title}\n${"=".repeat(80)}\n\n${texts.join(`\n\n${"-".repeat(40)}\n\n`)}\n`;

/** Vite's licence goes on to those of its own dependencies, of which none is in a build. */
const readNotice = (path) => read(path).split("\n# Licenses of bundled dependencies")[0].trim();

/** A folder inside a package can have a licence of its own, as protobufjs/google does. */
function filesAbove(files, root, pattern) {
  const folders = new Set([root]);
  for (const file of files)
    for (let folder = dirname(file); !folders.has(folder); folder = dirname(folder)) folders.add(folder);
  return [...folders].flatMap((folder) =>
    readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() && pattern.test(entry.name))
      .map(({ name }) => join(folder, name)),
  );
}

/** Minifying drops these, and they may name another holder or licence than the package does. */
function noticesIn(file) {
  if (!/\.([cm]?[jt]s|css|proto)$/.test(file)) return UNSTATED.get(basename(file)) ?? [];
  return (read(file).match(COMMENT) ?? [])
    .filter((comment) => /copyright|@license/i.test(comment))
    .map((comment) => comment.replace(/^[ \t]*(\/\/|\/?\*+[!/]?-*(\*\/)?) ?| ?\*\/$/gm, "").trim());
}

function packageSection(root, files) {
  const { name, version, license = "no licence named" } = JSON.parse(read(join(root, "package.json")));
  const licenses = filesAbove(files, root, LICENSE_FILE).map(readNotice).filter(Boolean);
  // The Apache License is the same for every holder, so the copy at the end serves.
  if (licenses.length === 0 && !/^\(?Apache-2\.0\b/.test(license))
    throw new Error(`${name} ${version} is bundled, but has no licence text in ${root}.`);
  const texts = [
    ...(licenses.length > 0 ? licenses : ["The text of the Apache License 2.0 is at the end of this file."]),
    ...filesAbove(files, root, NOTICE_FILE).map(read),
    ...files.flatMap(noticesIn),
  ];
  return section(`${name} ${version} (${license})`, [...new Set(texts)]);
}

/** The notices of every package that one of `files` belongs to. Throws if a package has no licence text. */
export function noticesFor(files) {
  const packages = new Map();
  for (const file of [...files].sort()) {
    const root = PACKAGE_FOLDER.exec(file)?.[0];
    if (root && !packages.has(root)) packages.set(root, []);
    packages.get(root)?.push(file);
  }
  const sections = new Set([...packages].map(([root, inside]) => packageSection(root, inside)));
  const apache = read(createRequire(import.meta.url).resolve("google-proto-files/LICENSE"));
  return [
    "This build of Twinschema includes parts of the following works, under their own licences.\n",
    ...[...sections].sort(),
    section("Apache License 2.0", [apache]),
  ].join("\n");
}
