import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { noticesFor } from "./notices.js";

export const LICENSES_FILE = "third-party-licenses.txt";

const require = createRequire(import.meta.url);
const manifestOf = (name) => require.resolve(`${name}/package.json`);

/** The file behind a module. The bundlers' own helpers have none, so they count as their package. */
function fileOf(id) {
  if (!id.startsWith("\0")) return id.replace(/\?.*/, "");
  const bundler = /^\0(vite|rolldown)\b/.exec(id)?.[1];
  if (!bundler) throw new Error(`The generated module ${id.slice(1)} has no known licence.`);
  return manifestOf(bundler);
}

/** Workbox makes the service worker after the build, from its precaching package and a module loader. */
export function serviceWorkerFiles() {
  const needs = (name) => Object.keys(JSON.parse(readFileSync(manifestOf(name), "utf8")).dependencies);
  const loader = needs("workbox-build").filter((name) => name.endsWith("off-main-thread"));
  return ["workbox-precaching", ...needs("workbox-precaching"), ...loader].map(manifestOf);
}

/**
 * `writer` puts the notices of all that a build bundles into its folder. Each worker is a build of its own,
 * which needs a `collector`. Vite's `build.license` sees no workers, and passes a package without a text.
 */
export function thirdPartyLicenses(otherFiles = []) {
  const files = new Set(otherFiles);
  function collect(bundle) {
    for (const output of Object.values(bundle))
      for (const id of output.type === "chunk" ? output.moduleIds : output.originalFileNames)
        files.add(resolve(fileOf(id)));
  }
  return {
    collector: { name: "collect-licenses", generateBundle: (_, bundle) => collect(bundle) },
    writer: {
      name: "write-licenses",
      generateBundle(_, bundle) {
        collect(bundle);
        // Few hosts name the encoding of a .txt, so a byte order mark does.
        this.emitFile({ type: "asset", fileName: LICENSES_FILE, source: `\ufeff${noticesFor(files)}` });
      },
    },
  };
}
