import type { Message } from "../../proto/model.ts";
import { toBase64 } from "../../text/base64.ts";
import { once } from "../memo.ts";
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

/** The bytes and each view of them are made when they are read, which the command line never does. */
export function wireOf(encode: () => Uint8Array, message: Message, payload: unknown): Wire {
  const bytes = once(encode);
  const rows = once(() => wireRows(bytes(), message));
  return {
    get rows() {
      return rows();
    },
    get isCutShort() {
      return this.rows.length >= MOST_ROWS;
    },
    get hex() {
      return toHex(bytes(), "");
    },
    get base64() {
      return toBase64(bytes());
    },
    get bytes() {
      return bytes().length;
    },
    get jsonBytes() {
      return new TextEncoder().encode(JSON.stringify(payload)).length;
    },
  };
}
