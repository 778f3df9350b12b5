import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../test/support/files.ts";
import { findCorpora } from "./find-corpora.ts";

export const CORPORA = findCorpora(process.env, join(ROOT, "../shared"));

const corpusNamed = (name) => CORPORA.find((corpus) => corpus.name === name);

export const hasCorpus = (name) => corpusNamed(name).isPresent;

/** Runs `read` only where the corpus is, so that its tests can be listed as skipped elsewhere. */
export const ifCorpus = (name, read) => (hasCorpus(name) ? read() : []);

/** The place of a path that starts with the name of a corpus. */
export function inCorpus(...parts) {
  const [name, ...rest] = parts.join("/").split("/");
  return join(corpusNamed(name).folder, ...rest);
}

export const readCorpus = (...parts) => readFileSync(inCorpus(...parts), "utf8");
