import { Unzip, UnzipInflate } from "fflate";
import type { DiagnosticCode } from "../engine/index.ts";
import {
  CODE_PAGES,
  type Diagnostic,
  decodeText,
  detectAndDecodeText,
  isDescriptorSet,
  LIMITS,
  type Result,
  sizeRefusal,
  toBase64,
} from "../engine/index.ts";
import type { Entry, Opened, OpenFile } from "./api.ts";
import { selectAsBuf } from "./buf-selection.ts";

const ENCODINGS = [...CODE_PAGES, { name: "UTF-8", script: "Unicode" }].map(({ name, script }) => ({
  value: name,
  label: `${script} (${name})`,
}));

const WANTED_IN_ZIP = /\.(proto|jsonc?|ya?ml|binpb|pb|desc|protoset)$/i;
/** Deflate grows at most about a thousand times, so no step of this size can pass the limit by much. */
const STEP = 8192;

interface Reading {
  encoding?: string;
  isText?: boolean;
}

/** Turns the bytes of opened files, and of the files inside zips, into sources. */
export async function openFiles(entries: readonly Entry[], reading: Reading = {}): Promise<Result<Opened>> {
  const { value: unpacked, diagnostics } = unpack(entries);
  if (!unpacked) return { diagnostics };
  const guessed: Entry[] = [];
  const files: OpenFile[] = [];
  for (const { path, bytes } of unpacked) {
    const opened = await openFile({ path, bytes }, reading);
    if (opened.value) files.push(opened.value);
    if (opened.diagnostics.some(({ code }) => code === "encoding")) guessed.push({ path, bytes });
    diagnostics.push(...opened.diagnostics);
  }
  const selected = await selectAsBuf(files);
  return {
    value: { files: selected.files, guessed, encodings: ENCODINGS },
    diagnostics: [...diagnostics, ...selected.diagnostics],
  };
}

async function openFile({ path, bytes }: Entry, { encoding, isText }: Reading): Promise<Result<OpenFile>> {
  if (!isText && isDescriptorSet(bytes))
    return { value: { path, text: toBase64(bytes), isDescriptorSet: true }, diagnostics: [] };
  const { value: text, diagnostics } =
    encoding === undefined ? await detectAndDecodeText(path, bytes) : decodeText(path, bytes, encoding);
  return { value: text === undefined ? undefined : { path, text }, diagnostics };
}

const isZip = ({ bytes }: Entry) => bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] ?? 9) < 9;

/** Puts the files of each zip in its place, and holds them all to the size limit. */
function unpack(entries: readonly Entry[]): Result<Entry[]> {
  const files: Entry[] = [];
  const diagnostics: Diagnostic[] = [];
  let room: number = LIMITS.sourceBytes;
  for (const entry of entries) {
    const unpacked = isZip(entry) ? unzip(entry, room) : { value: [entry], diagnostics: [] };
    diagnostics.push(...unpacked.diagnostics);
    for (const file of unpacked.value ?? []) {
      room -= file.bytes.length;
      if (room < 0) return { diagnostics: [sizeRefusal(file.path)] };
      files.push(file);
    }
  }
  return { value: files, diagnostics };
}

/** Counts what really comes out, because a zip's own sizes can lie. */
function unzip({ path: file, bytes }: Entry, room: number): Result<Entry[]> {
  const entries: Entry[] = [];
  let problem: Diagnostic | undefined;
  let [total, unfinished] = [0, 0];
  const refuse = (code: DiagnosticCode, message: string) => {
    problem ??= { severity: "error", code, message, file };
  };
  const reader = new Unzip((entry) => {
    const path = entry.name.replaceAll("\\", "/");
    if (path.startsWith("/") || path.split("/").includes(".."))
      refuse("bad-zip", `This zip has a path that leads out of it: ${JSON.stringify(entry.name)}.`);
    if (problem || !WANTED_IN_ZIP.test(path) || /(^|\/)(__MACOSX|\.[^/])/.test(path)) return;
    const chunks: Uint8Array[] = [];
    unfinished++;
    entry.ondata = (error, chunk, isLast) => {
      if (error) throw error;
      total += chunk.length;
      if (total > room) problem ??= sizeRefusal(file);
      else chunks.push(chunk);
      if (!isLast) return;
      unfinished--;
      entries.push({ path, bytes: concatenate(chunks) });
    };
    entry.start();
  });
  reader.register(UnzipInflate);
  try {
    for (let at = 0; at < bytes.length && !problem; at += STEP)
      reader.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
  } catch {
    unfinished++;
  }
  if (unfinished > 0) refuse("bad-zip", "This zip is damaged, encrypted or cut off.");
  if (entries.length === 0) refuse("bad-zip", "This zip has no .proto, JSON or YAML file.");
  return problem ? { diagnostics: [problem] } : { value: entries, diagnostics: [] };
}

function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
