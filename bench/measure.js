import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";

export const ROOT = resolve(import.meta.dirname, "..");
export const COMMAND = join(ROOT, "dist/commands/twinschema.cjs");
export const PROTOS = join(ROOT, "node_modules/google-proto-files");
export const OPENAPI = resolve(process.env.CORPUS_OPENAPI ?? join(ROOT, "../shared/openapi"));
export const FILES = {
  dlp: "google/privacy/dlp/v2/dlp.proto",
  compute: "google/cloud/compute/v1/compute.proto",
};

export const readProto = (path) => readFileSync(join(PROTOS, path), "utf8");
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median time of each job. They take turns, so that a busy moment slows them alike. */
export async function race(runs, ...jobs) {
  const times = jobs.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, job] of jobs.entries()) {
      const started = performance.now();
      await job();
      times[index].push(performance.now() - started);
    }
  }
  return times.map(median);
}

export function report(measure, value, target, unit, detail = "") {
  const shown = `${Number(value.toPrecision(3))} ${unit}`;
  console.log(
    `${value <= target ? "met   " : "MISSED"}  ${measure.padEnd(44)}${shown.padStart(10)}  of ${`${target} ${unit}`.padEnd(9)} ${detail}`,
  );
}
