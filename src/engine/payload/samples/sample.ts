import type { Diagnostic, Result } from "../../diagnostic.ts";
import { readValues } from "../../json/read.ts";
import { pathText } from "../finding.ts";
import type { CompiledSchema } from "../schema/compiled-schema.ts";
import { sampleFor } from "./from-schema.ts";
import { type Attempt, repair, type SampleJudges } from "./repair.ts";

const MOST_WARNINGS = 3;

/** `stricter` is a schema to try first, whose samples protobuf is likelier to parse. */
export async function makeSample(
  setting: SampleJudges,
  stricter: CompiledSchema | undefined,
): Promise<Result<string>> {
  let best: Attempt | undefined;
  for (const { root, validator } of [stricter, setting.schema].filter((schema) => schema !== undefined)) {
    const attempt = await repair(sampleFor(root, validator), setting);
    if (!best || attempt.complaints.length < best.complaints.length) best = attempt;
    if (best.complaints.length === 0) break;
  }
  const text = `${JSON.stringify(best?.value, undefined, 2)}\n`;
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
