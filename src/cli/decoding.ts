import {
  type Detector,
  decodeGuessing,
  decodeText,
  encodingOf,
  legacyEncodingOf,
  type Result,
} from "../engine/index.ts";
import { UsageError } from "./usage.ts";

let chosen: string | undefined;

/** Takes `--encoding`, which holds for every file of the run. */
export function chooseEncoding(label: string | undefined): void {
  if (label !== undefined && !encodingOf(label))
    throw new UsageError(
      `There is no encoding "${label}". Use a name such as gbk, shift_jis or windows-1251.`,
    );
  chosen = label;
}

/** Imports and references are found synchronously, so this cannot wait for an `import()`. */
function loadDetector(): Detector {
  return process.getBuiltinModule("node:module").createRequire(import.meta.url)("jschardet").chardet;
}

export const chosenEncoding = () => chosen;

/** For bytes that are not valid UTF-8. It gives nothing for UTF-8 with a few stray ones. */
export const guessEncoding = (bytes: Uint8Array) => legacyEncodingOf(bytes, loadDetector);

export function decodeFile(path: string, bytes: Uint8Array): Result<string> {
  if (chosen !== undefined) return decodeText(path, bytes, chosen);
  const { value, diagnostics } = decodeGuessing(path, bytes, loadDetector);
  return {
    value,
    diagnostics: diagnostics.map((found) =>
      found.code === "encoding"
        ? { ...found, message: `${found.message} --encoding NAME chooses another encoding.` }
        : found,
    ),
  };
}
