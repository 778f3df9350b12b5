import { defineConfig } from "vite";

/** The two commands and the library. Their dependencies stay outside, as package.json lists them. */
export default defineConfig({
  publicDir: false,
  // Node 20 imports JSON only with a warning, so the descriptor tables are bundled.
  ssr: { noExternal: [/\.json$/] },
  build: {
    ssr: true,
    target: "node20",
    outDir: "dist/node",
    minify: true,
    rolldownOptions: {
      input: {
        index: "src/engine/index.ts",
        twinschema: "src/cli/twinschema.ts",
        "protoc-gen-jsonschema": "src/cli/protoc-gen-jsonschema.ts",
      },
    },
  },
});
