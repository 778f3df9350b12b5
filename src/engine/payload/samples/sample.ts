import type { Diagnostic, Result } from "../../diagnostic.ts";
import { readValues } from "../../json/read.ts";
import { listOf, show } from "../../text/words.ts";
import { type Path, pathText } from "../finding.ts";
import type { CompiledSchema } from "../schema/compiled-schema.ts";
import { sampleFor } from "./from-schema.ts";
import { pruneForProtobuf } from "./prune.ts";
import { type Attempt, repair, type SampleJudges } from "./repair.ts";

const MOST_WARNINGS = 3;

/** `stricter` is a schema to try first, whose samples protobuf is likelier to parse. */
export async function makeSample(
  setting: SampleJudges,
  stricter: CompiledSchema | undefined,
): Promise<Result<string>> {
  let best: Attempt | undefined;
  for (const { root, validator } of [stricter, setting.schema].filter((schema) => schema !== undefined)) {
    const attempt = repair(sampleFor(root, validator), setting);
    if (!best || attempt.complaints.length < best.complaints.length) best = attempt;
    if (best.complaints.length === 0) break;
  }
  const { schema, codec, sharesJson } = setting;
  const pruned =
    !sharesJson && codec && best?.complaints.length === 0
      ? pruneForProtobuf(best.value, schema, codec)
      : undefined;
  const text = `${JSON.stringify((pruned ?? best)?.value, undefined, 2)}\n`;
  if (pruned) return { value: text, diagnostics: [prunedNote(pruned.dropped)] };
  const [root] = (await readValues({ path: "sample.json", text })).value ?? [];
  const diagnostics = (best?.complaints ?? [])
    .slice(0, MOST_WARNINGS)
    .map(({ path, message }): Diagnostic => {
      const at = root && path.length > 0 ? ` at ${pathText(root, path)}` : "";
      return {
        severity: "warning",
        code: "sample-invalid",
        message: `The sample needs a hand${at}, where no value was found for this: ${message}`,
      };
    });
  return { value: text, diagnostics };
}

function prunedNote(dropped: readonly Path[]): Diagnostic {
  const keys = listOf([...new Set(dropped.map((path) => show(path.at(-1))))], "and");
  const message = `The sample leaves out ${keys}, where the .proto takes other JSON than the schema.`;
  return { severity: "note", code: "sample-pruned", message };
}
