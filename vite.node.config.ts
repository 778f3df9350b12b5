import { defineConfig } from "vite";
import { thirdPartyLicenses } from "./scripts/licenses/plugin.js";

const LIBRARY = { input: { index: "src/library.ts" }, output: { format: "es" } } as const;

/** CommonJS, because Node starts it faster than a module. */
const COMMANDS = {
  input: {
    twinschema: "src/cli/twinschema.ts",
    "protoc-gen-jsonschema": "src/cli/protoc-gen-jsonschema.ts",
    "code-cache": "src/cli/code-cache.ts",
  },
  output: {
    format: "cjs",
    entryFileNames: "[name].cjs",
    chunkFileNames: "assets/[name]-[hash].cjs",
    dynamicImportInCjs: false,
    // An import would come after those of the chunks, which the bundler moves to the top.
    intro: ({ name }: { name: string }) => (name === "twinschema" ? 'require("./code-cache.cjs");' : ""),
  },
} as const;

/** `--mode library` or `--mode commands`. The commands hold their dependencies, since loading hundreds of small files is slow. */
export default defineConfig(({ mode }) => ({
  publicDir: false,
  plugins: [thirdPartyLicenses().writer],
  // Node 20 imports JSON only with a warning, so the descriptor tables are bundled.
  ssr: { noExternal: mode === "commands" ? true : [/\.json$/] },
  build: {
    ssr: true,
    target: "node20",
    outDir: `dist/${mode}`,
    minify: true,
    reportCompressedSize: false,
    rolldownOptions: mode === "library" ? LIBRARY : COMMANDS,
  },
}));
