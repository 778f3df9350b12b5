import type { Diagnostic, Fix } from "../diagnostic.ts";
import type { Wire } from "./protobuf/wire.ts";

export interface Difference {
  reason: string;
  fix?: Fix;
}

export interface PayloadReport {
  /** The number of payloads in the text: JSON Lines and YAML can hold several. None if it cannot be read. */
  count: number;
  /** Absent when there is no verdict. */
  isValid?: boolean;
  protobuf: { parses?: boolean; reason?: string };
  /** Set when the two verdicts differ. */
  difference?: Difference;
  /** For the first payload, if it parses. */
  wire?: Wire;
  diagnostics: Diagnostic[];
}
