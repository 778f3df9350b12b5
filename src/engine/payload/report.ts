import type { Diagnostic, Fix } from "../diagnostic.ts";
import type { Wire } from "./protobuf/wire.ts";

export interface Difference {
  reason: string;
  fix?: Fix;
}

export interface PayloadReport {
  /** The one answer, for all payloads in the text. It is "incomplete" when nothing is wrong with what could be checked. */
  verdict: "valid" | "invalid" | "incomplete";
  /** The message or schema that the payload was checked against. */
  subject: string;
  /** Another that fits the first payload's keys clearly better. */
  betterFit?: string;
  /** @internal Whether the subject knows at least half of the first payload's keys. Absent where keys tell nothing. */
  knowsKeys?: boolean;
  /** The number of payloads in the text: JSON Lines and YAML can hold several. None if it cannot be read. */
  count: number;
  /** How many of them were checked and are not invalid. */
  passedCount: number;
  /** How many of them the schema accepts, with no rule broken. */
  validCount: number;
  /** The schema's verdict. Absent when there is none. */
  isValid?: boolean;
  /** Set when the schema let a value pass without looking at it, such as one under a key that it does not list. */
  schemaSkipsValues?: boolean;
  /** False when part of a payload was checked by nothing. A warning with the code `incomplete` names each cause. */
  isComplete: boolean;
  protobuf: { parses?: boolean; reason?: string };
  /** Set when a parser that ignores unknown keys would take what protobuf rejects. */
  hasOnlyUnknownKeys?: boolean;
  /** The verdict of protovalidate's and protoc-gen-validate's rules, and the number of violations. Without a verdict on rules that exist, the reason. */
  rules: { hold?: boolean; broken?: number; reason?: string };
  /** Set when the schema's verdict differs from protobuf's, or is stricter than the rules. */
  difference?: Difference;
  /** Set for a list of objects where one object is wanted, which `each` would check as records. */
  isListOfRecords?: boolean;
  /** For the first payload, if it parses. */
  wire?: Wire;
  diagnostics: Diagnostic[];
}
