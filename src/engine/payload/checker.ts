import type { Diagnostic, Result, SourceFile } from "../diagnostic.ts";
import { readValues } from "../json/read.ts";
import { type JsonNode, toValue } from "../json/tree.ts";
import { place } from "./finding.ts";
import type { Parsed, ProtobufCodec } from "./protobuf/codec.ts";
import { wireOf } from "./protobuf/wire.ts";
import { readBytes, wireRows } from "./protobuf/wire-rows.ts";
import type { Difference, PayloadReport } from "./report.ts";
import { sampleFor } from "./samples/sample.ts";
import { type CompiledSchema, cannotValidate } from "./schema/compiled-schema.ts";
import { findUnchecked } from "./schema/unchecked.ts";
import { messageOf } from "./words.ts";

/** What differs between checking against a .proto and against a JSON Schema. */
export interface Sides {
  subject: CompiledSchema;
  codec?: ProtobufCodec;
  /** Why there is no codec. */
  withoutCodec?: string;
  spellings?: (key: string) => readonly string[];
  explain(payload: JsonNode, value: unknown, parses: boolean): Promise<Difference>;
  /** A stricter schema, whose samples protobuf parses too. */
  forSamples?(): Promise<CompiledSchema | undefined>;
}

/** Gives the schema's verdict and protobuf's on payloads. */
export class PayloadChecker {
  private readonly sides: Sides;

  constructor(sides: Sides) {
    this.sides = sides;
  }

  async check(payload: SourceFile): Promise<PayloadReport> {
    const { subject, codec, withoutCodec, spellings = () => [] } = this.sides;
    const { value: values, diagnostics } = await readValues(payload);
    if (!values) return { count: 0, protobuf: {}, diagnostics };
    const report: PayloadReport = {
      count: values.length,
      isValid: true,
      protobuf: codec ? { parses: true } : { reason: withoutCodec },
      diagnostics,
    };
    const duplicate = diagnostics.find(({ code }) => code === "duplicate-key")?.span;
    for (const [index, node] of values.entries()) {
      const value = toValue(node);
      let errors: Diagnostic[];
      try {
        errors = subject.judge(value).errors.map((found) => place(found, node, payload.path));
      } catch (error) {
        return {
          ...report,
          isValid: undefined,
          protobuf: {},
          diagnostics: [...diagnostics, cannotValidate(error)],
        };
      }
      report.isValid &&= errors.length === 0;
      diagnostics.push(
        ...errors,
        ...findUnchecked(node, subject, spellings).map((found) => place(found, node, payload.path)),
      );
      if (!codec) continue;
      const hasDuplicate =
        duplicate !== undefined && duplicate.start >= node.start && duplicate.end <= node.end;
      const parsed: Parsed = hasDuplicate
        ? { reason: "A key is here twice.", span: duplicate }
        : codec.parse(node, value);
      const parses = parsed.bytes ? true : parsed.span ? false : undefined;
      if (report.protobuf.parses && !parses) report.protobuf = { parses, reason: parsed.reason };
      if (index === 0 && parsed.bytes) report.wire = wireOf(parsed.bytes, codec.message, value);
      if (parses === undefined || parses === (errors.length === 0)) continue;
      if (!parses)
        diagnostics.push({
          severity: "warning",
          code: "protobuf-rejects",
          message: `Protobuf rejects this. ${parsed.reason}`,
          file: payload.path,
          span: parsed.span,
        });
      report.difference ??=
        hasDuplicate && !parses
          ? { reason: "A schema sees only the last of two equal keys." }
          : await this.sides.explain(node, value, parses);
    }
    return report;
  }

  /** A payload for the schema. Where none could be found, the nearest one comes with warnings. */
  async sample(): Promise<Result<string>> {
    const { subject } = this.sides;
    const attempt = async ({ root: schema, validator }: CompiledSchema): Promise<Result<string>> => {
      const text = `${JSON.stringify(sampleFor(schema, validator), undefined, 2)}\n`;
      const [node] = (await readValues({ path: "sample.json", text })).value ?? [];
      const diagnostics = (node ? subject.judge(toValue(node)).errors : []).slice(0, 3).map(
        ({ message }): Diagnostic => ({
          severity: "warning",
          code: "sample-invalid",
          message: `The sample needs a hand: no value was found for a rule or pattern. ${message}`,
        }),
      );
      return { value: text, diagnostics };
    };
    try {
      const strict = await this.sides.forSamples?.();
      const first = await attempt(strict ?? subject);
      return strict && first.diagnostics.length > 0 ? await attempt(subject) : first;
    } catch (error) {
      return { diagnostics: [cannotValidate(error)] };
    }
  }

  /** Turns protobuf bytes, in hex or base64, into JSON. */
  decode(text: string): Result<string> {
    const { codec, withoutCodec = "" } = this.sides;
    let message = codec ? "This is neither hex nor base64." : withoutCodec;
    for (const bytes of codec ? readBytes(text).slice(0, /\s/.test(text.trim()) ? 1 : 2) : []) {
      try {
        const value = `${JSON.stringify(codec?.decode(bytes), undefined, 2)}\n`;
        const unknown = codec ? wireRows(bytes, codec.message).filter(({ name }) => name === "") : [];
        const note = `These bytes have fields that the message lacks, which JSON leaves out: ${[...new Set(unknown.map(({ number }) => number))].join(", ")}.`;
        return {
          value,
          diagnostics:
            unknown.length > 0 ? [{ severity: "warning", code: "unknown-fields", message: note }] : [],
        };
      } catch (error) {
        message = `These bytes are not a ${codec?.message.name}: ${messageOf(error)}.`;
      }
    }
    return { diagnostics: [{ severity: "error", code: "bad-bytes", message }] };
  }
}
