const MB = 1024 * 1024;

/** docs/limits.md lists these for users. */
export const LIMITS = {
  sourceBytes: 32 * MB,
  linkBytes: 8 * MB,
  diskBytes: 1024 * MB,
  downloadBytes: 256 * MB,
  messageDepth: 31,
  optionDepth: 100,
  documentDepth: 512,
  jobSeconds: 20,
  validationSeconds: 5,
} as const;

export function formatSize(bytes: number): string {
  if (bytes >= 1024 * MB) return `${+(bytes / (1024 * MB)).toFixed(1)} GB`;
  if (bytes >= MB) return `${+(bytes / MB).toFixed(1)} MB`;
  return bytes >= 1024 ? `${+(bytes / 1024).toFixed(1)} KB` : `${bytes} B`;
}
