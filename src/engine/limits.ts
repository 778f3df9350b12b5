import type { Diagnostic, SourceFile } from "./diagnostic.ts";

const MB = 1024 * 1024;

/** docs/limits.md lists these for users. */
export const LIMITS = {
  sourceBytes: 32 * MB,
  linkBytes: 8 * MB,
  /** One output is made as one string. */
  outputBytes: 100 * MB,
  diskBytes: 1024 * MB,
  downloadBytes: 256 * MB,
  messageDepth: 31,
  optionDepth: 100,
  documentDepth: 512,
  documentValues: 1_500_000,
  /** Each value of a payload is held by three judges, and may have its errors. */
  payloadValues: 750_000,
  schemaObjects: 400_000,
  /** More is a multiplication, not a shorthand. */
  aliasedValues: 1_000_000,
  yamlSeparators: 850_000,
  yamlLines: 2_500_000,
  protoTokens: 1_500_000,
  /** The types, fields and enum values of a .proto that is written. */
  writtenMembers: 150_000,
  jobSeconds: 20,
  validationSeconds: 5,
} as const;

export function formatSize(bytes: number): string {
  if (bytes >= 1024 * MB) return `${+(bytes / (1024 * MB)).toFixed(1)} GB`;
  if (bytes >= MB) return `${+(bytes / MB).toFixed(1)} MB`;
  return bytes >= 1024 ? `${+(bytes / 1024).toFixed(1)} KB` : `${bytes} B`;
}

/** Not `toLocaleString`, whose first call costs a short command a twentieth of its time. */
export const formatCount = (count: number) => `${count}`.replace(/\B(?=(\d{3})+$)/g, ",");

export function sizeRefusal(file: string | undefined): Diagnostic {
  const message = `This is more than the ${formatSize(LIMITS.sourceBytes)} that Twinschema reads at once.`;
  return { severity: "error", code: "too-large", message, file };
}

/** The refusal for texts that together pass the limit, at the one that passes it. */
export function tooLarge(files: readonly SourceFile[]): Diagnostic | undefined {
  let total = 0;
  for (const { path, text } of files) {
    total += text.length;
    if (total > LIMITS.sourceBytes) return sizeRefusal(path);
  }
  return undefined;
}
