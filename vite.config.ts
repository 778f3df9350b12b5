import react from "@vitejs/plugin-react";
import { Marked } from "marked";
import { defineConfig, type Plugin } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { LICENSES_FILE, serviceWorkerFiles, thirdPartyLicenses } from "./scripts/licenses/plugin.js";

// Monaco sets styles inline. Ajv and protobufjs generate code, but only in the worker, which this does not govern.
const POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

/** Only in the build: the development server injects scripts of its own. */
const contentSecurityPolicy: Plugin = {
  name: "content-security-policy",
  apply: "build",
  transformIndexHtml: (html) =>
    html.replace(
      /<meta charset.*>/,
      `$&\n    <meta http-equiv="Content-Security-Policy" content="${POLICY}" />`,
    ),
};

/** Help shows pages of docs/. Their links lead to files that the site does not have. */
const markdown = new Marked({ renderer: { link: ({ text }) => text } });
const manual: Plugin = {
  name: "manual",
  transform: (source, id) =>
    id.endsWith(".md")
      ? { code: `export default ${JSON.stringify(markdown.parse(source))}`, map: null }
      : undefined,
};

/** Monaco's JSON support imports every editor feature for its side effects. The page picks its own. */
const chosenFeaturesOnly: Plugin = {
  name: "chosen-monaco-features-only",
  apply: "build",
  transform: (source, id) =>
    id.endsWith("/vs/internal/common/workers.js")
      ? { code: source.replace(/^import '.*\/(contrib|standalone|diffEditor)\/.*\n/gm, ""), map: null }
      : undefined,
};

const licenses = thirdPartyLicenses(serviceWorkerFiles());

export default defineConfig({
  base: "./",
  worker: { format: "es", plugins: () => [licenses.collector] },
  build: {
    outDir: "dist/site",
    chunkSizeWarningLimit: 4000,
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    // Writing the service worker can take longer than the build, which is no cause for a warning.
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
  plugins: [
    react(),
    manual,
    chosenFeaturesOnly,
    contentSecurityPolicy,
    licenses.writer,
    VitePWA({
      injectRegister: false,
      workbox: {
        globPatterns: ["**/*.{html,js,css,svg,ttf}", LICENSES_FILE],
        // The page has no routes, so every other address in its folder is the host's own.
        navigateFallback: null,
        ignoreURLParametersMatching: [/./],
        // The encoding detector is large, and few visits need it.
        globIgnores: ["**/jschardet*"],
        maximumFileSizeToCacheInBytes: 8 * 1024 * 1024,
        clientsClaim: true,
        importScripts: ["earlier-assets.js"],
      },
      manifest: {
        name: "Twinschema",
        short_name: "Twinschema",
        theme_color: "#4f46c9",
        icons: [{ src: "icon.svg", sizes: "any", type: "image/svg+xml" }],
      },
    }),
  ],
});
