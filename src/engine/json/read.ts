import { groupRepeats, hasErrors, type Result, type SourceFile } from "../diagnostic.ts";
import { tooLarge } from "../limits.ts";
import { keepFencedCode } from "../text/fence.ts";
import { Findings, STOP } from "./findings.ts";
import { readJson } from "./read-json.ts";
import type { JsonNode } from "./tree.ts";

/** Reads JSON, JSON with comments, JSON Lines or YAML, going by the content. There is at least one value, or none at all. */
export async function readValues(source: SourceFile): Promise<Result<JsonNode[]>> {
  const refusal = tooLarge([source]);
  if (refusal) return { diagnostics: [refusal] };
  const result = await readText(source);
  const fenced = result.value ? undefined : keepFencedCode(source);
  const retried = fenced && (await readText({ ...source, text: fenced.text }));
  return fenced && retried?.value
    ? { ...retried, diagnostics: [fenced.warning, ...retried.diagnostics] }
    : result;
}

async function readText({ path, text: raw }: SourceFile): Promise<Result<JsonNode[]>> {
  const text = raw.replace(/^\ufeff/, " ");
  const attempt = (read: (text: string, findings: Findings) => JsonNode[]): Result<JsonNode[]> => {
    const findings = new Findings(path);
    try {
      const value = read(text, findings);
      if (value.length === 0)
        findings.stop("empty-file", text.trim() ? "This file has only comments." : "This file is empty.", {
          start: 0,
          end: 0,
        });
      return { value, diagnostics: groupRepeats(findings.diagnostics) };
    } catch (thrown) {
      if (thrown !== STOP) throw thrown;
      return { diagnostics: findings.diagnostics.slice(-1) };
    }
  };
  const looksLikeJson = /^\s*(?:[[{]|\/[/*])/.test(text);
  const asJson = looksLikeJson ? attempt(readJson) : undefined;
  if (asJson && !(hasErrors(asJson.diagnostics) && /\.ya?ml$/i.test(path))) return asJson;
  return attempt((await import("./read-yaml.ts")).readYaml);
}
