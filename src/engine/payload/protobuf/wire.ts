import type { Message } from "../../proto/model.ts";
import { toBase64 } from "../../text/base64.ts";
import { MOST_ROWS, toHex, type WireRow, wireRows } from "./wire-rows.ts";

export interface Wire {
  rows: WireRow[];
  isCutShort: boolean;
  hex: string;
  base64: string;
  bytes: number;
  /** The size of the same payload as minified JSON. */
  jsonBytes: number;
}

/** Each view of the bytes is made when it is read, which the command line never does. */
export function wireOf(bytes: Uint8Array, message: Message, payload: unknown): Wire {
  let rows: WireRow[] | undefined;
  return {
    get rows() {
      rows ??= wireRows(bytes, message);
      return rows;
    },
    get isCutShort() {
      return this.rows.length >= MOST_ROWS;
    },
    get hex() {
      return toHex(bytes, "");
    },
    get base64() {
      return toBase64(bytes);
    },
    bytes: bytes.length,
    get jsonBytes() {
      return new TextEncoder().encode(JSON.stringify(payload)).length;
    },
  };
}
