import { CORPORA } from "./corpora.ts";

/** Vitest calls this after its own summary, where a count of skipped tests is easy to miss. */
export function teardown() {
  const absent = CORPORA.filter(({ isPresent }) => !isPresent);
  if (absent.length === 0) return;
  console.log("SKIPPED: every test that needs one of these corpora. docs/measurements.md describes them.");
  for (const { name, variable, folder } of absent)
    console.log(`  ${name} is not at ${folder}. Set ${variable} to its folder.`);
}
