import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join, sep } from "node:path";
import { gzipSync } from "node:zlib";
import { reasonOf } from "./files.ts";
import type { Reporter } from "./reporter.ts";
import { writeOutput } from "./standard-output.ts";
import { UsageError } from "./usage.ts";

const HOST = "127.0.0.1";
const USUAL_PORT = 4173;
const TYPES = new Map(
  Object.entries({
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript",
    ".css": "text/css",
    ".txt": "text/plain; charset=utf-8",
    ".json": "application/json",
    ".webmanifest": "application/manifest+json",
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".ttf": "font/ttf",
  }),
);

const acceptsGzip = (header = "") => /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(header);

const gzipped = new Map<string, { changedAt: number; bytes: Buffer }>();

/** Compresses a file once, and again when a build has replaced it. */
function compressed(file: string): Buffer {
  const changedAt = statSync(file).mtimeMs;
  const known = gzipped.get(file);
  const entry = known?.changedAt === changedAt ? known : { changedAt, bytes: gzipSync(readFileSync(file)) };
  gzipped.set(file, entry);
  return entry.bytes;
}

/** Serves the files that are in `site` now. A request only ever picks from that list, so no path leads elsewhere. */
export function serve(site: string, port: string | undefined, reporter: Reporter): Promise<void> {
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65536))
    throw new UsageError(`--port takes a number from 0 to 65535, not "${port}".`);
  const names = existsSync(site)
    ? readdirSync(site, { recursive: true, encoding: "utf8" }).filter((name) =>
        statSync(join(site, name)).isFile(),
      )
    : [];
  const files = new Map(
    names.map((name) => [`/${name.split(sep).map(encodeURIComponent).join("/")}`, join(site, name)]),
  );
  if (!files.has("/index.html")) {
    reporter.error(undefined, "not-built", "The page is not built. Run npm run build.");
    return Promise.resolve();
  }
  const server = createServer((request, response) => {
    const path = request.url?.split("?")[0];
    const file = files.get(path === "/" ? "/index.html" : (path ?? ""));
    if (request.method !== "GET" && request.method !== "HEAD")
      response.writeHead(405, { allow: "GET, HEAD" }).end();
    else if (!file || !existsSync(file))
      response.writeHead(404, { "content-type": "text/plain" }).end("Not found\n");
    else {
      const type = TYPES.get(extname(file)) ?? "application/octet-stream";
      const isCompressed = acceptsGzip(request.headers["accept-encoding"]);
      response
        .writeHead(200, {
          "content-type": type,
          "cache-control": "no-cache",
          "x-content-type-options": "nosniff",
          vary: "accept-encoding",
          ...(isCompressed && { "content-encoding": "gzip" }),
        })
        .end(isCompressed ? compressed(file) : readFileSync(file));
    }
  });
  return new Promise((resolve) => {
    server.on("listening", () => {
      const address = server.address();
      writeOutput(`Twinschema is at http://${HOST}:${typeof address === "object" ? address?.port : port}/\n`);
      resolve();
    });
    server.on("error", (error: NodeJS.ErrnoException) => {
      // Drafts belong to an address, so the usual port is tried first.
      if (port === undefined && error.code === "EADDRINUSE") server.listen(0, HOST);
      else {
        reporter.error(
          undefined,
          "cannot-serve",
          error.code === "EADDRINUSE"
            ? `Port ${port} is in use. Choose another with --port.`
            : reasonOf(error),
        );
        resolve();
      }
    });
    server.listen(Number(port ?? USUAL_PORT), HOST);
  });
}
