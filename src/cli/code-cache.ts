// Compiling the engine is a tenth of a short run, so the build saves V8's compiled code beside the chunks that a
// conversion or a check loads. The command loads this file before them. V8 refuses the cache of another version, and then
// compiles as usual. Node 22's `enableCompileCache` can replace this.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { dirname } from "node:path";
import { Script } from "node:vm";

const loaded = new Map<string, Script>();

createRequire(import.meta.url).extensions[".cjs"] = (module, filename) => {
  const cachedData = existsSync(`${filename}.cache`) ? readFileSync(`${filename}.cache`) : undefined;
  const source = readFileSync(filename, "utf8").replace(/^#!/, "//");
  const script = new Script(Module.wrap(source), { filename, cachedData });
  loaded.set(filename, script);
  script.runInThisContext()(module.exports, createRequire(filename), module, filename, dirname(filename));
};

/** For the build, after a run that has compiled the functions that most runs need. */
export function saveCodeCache(): void {
  for (const [filename, script] of loaded) writeFileSync(`${filename}.cache`, script.createCachedData());
}
