import type { Result, SourceFile } from "../diagnostic.ts";
import { readValues } from "../json/read.ts";
import { isNode, mayBeLines, readLines } from "../json/read-lines.ts";
import type { JsonNode } from "../json/tree.ts";
import { KIND, kindsOf } from "../json-schema/summary.ts";
import { jsonKey } from "../proto/names.ts";
import { LineChecker, type LineOptions } from "./lines/line-checker.ts";
import { checkRecords, itemsOf } from "./records.ts";
import type { PayloadReport } from "./report.ts";
import { makeSample } from "./samples/sample.ts";
import { cannotValidate } from "./schema/compiled-schema.ts";
import type { Setting } from "./setting.ts";
import { Tally, withoutVerdict } from "./tally.ts";

export interface CheckOptions {
  /** The items of a top-level list are the payloads. */
  each?: boolean;
  /** @internal For the command's progress line. */
  onRecord?: (count: number) => void;
}

/** Gives the verdicts of the schema, of protobuf and of the rules on payloads. */
export class PayloadChecker {
  private readonly setting: Setting;

  constructor(setting: Setting) {
    this.setting = setting;
  }

  async check(payload: SourceFile, { each = false, onRecord }: CheckOptions = {}): Promise<PayloadReport> {
    const { setting } = this;
    const { value, diagnostics } = await readValues(payload);
    const lines = mayBeLines({ value, diagnostics }) ? readLines(payload) : undefined;
    const whole = lines ?? (value && { records: value, diagnostics });
    if (!whole) return withoutVerdict(setting, 0, diagnostics);
    const read = each ? itemsOf(whole) : whole;
    const tally = new Tally(setting, payload.path, each || read.records.length > 1);
    try {
      await checkRecords(read, setting, tally, onRecord);
    } catch (error) {
      return withoutVerdict(setting, read.records.length, [...read.diagnostics, cannotValidate(error)]);
    }
    if (!each && this.isListOfRecords(read.records.filter(isNode))) tally.report.isListOfRecords = true;
    return tally.report;
  }

  /** @internal For JSON Lines of any length, which the command reads in pieces. */
  lines(path: string, options: LineOptions): LineChecker {
    return new LineChecker(this.setting, path, options);
  }

  /** A payload for the schema and the rules. Where none could be found, the nearest one comes with warnings. */
  async sample(): Promise<Result<string>> {
    try {
      return await makeSample(this.setting, await this.setting.forSamples?.());
    } catch (error) {
      return { diagnostics: [cannotValidate(error)] };
    }
  }

  /** Turns protobuf bytes, in hex or base64, into JSON. Its keys are JSON names, unless they are to be the schema's. */
  decode(text: string, { schemaKeys = false } = {}): Result<string> {
    const { codec, withoutCodec: message, spelling } = this.setting;
    if (!codec) return { diagnostics: [{ severity: "error", code: "bad-bytes", message }] };
    return codec.decode(text, schemaKeys ? spelling.keyOf : jsonKey);
  }

  private isListOfRecords([list, second]: readonly JsonNode[]): boolean {
    const { root, summaries } = this.setting.schema;
    if (second || list?.kind !== "array" || list.items.length === 0) return false;
    const kinds = kindsOf(summaries.of(root));
    return (
      Boolean(kinds & KIND.object) &&
      !(kinds & KIND.array) &&
      list.items.every(({ kind }) => kind === "object")
    );
  }
}
