import type { Result, SourceFile } from "../diagnostic.ts";
import { KIND, kindsOf } from "../json-schema/summary.ts";
import { jsonKey } from "../proto/names.ts";
import { isRecord } from "./protobuf/messages.ts";
import { LineChecker, type LineOptions } from "./records/line-checker.ts";
import { isPayload, type Read, readText } from "./records/read.ts";
import { RecordChecker } from "./records/record-checker.ts";
import { Tally, unjudged } from "./records/tally.ts";
import type { PayloadReport } from "./report.ts";
import { makeSample } from "./samples/sample.ts";
import { cannotValidate } from "./schema/compiled-schema.ts";
import type { CheckOptions, Setting } from "./setting.ts";

/** Gives the verdicts of the schema, of protobuf and of the rules on payloads. */
export class PayloadChecker {
  private readonly setting: Setting;

  constructor(setting: Setting) {
    this.setting = setting;
  }

  async check(
    payload: SourceFile,
    { each = false, onRecord, admits }: CheckOptions = {},
  ): Promise<PayloadReport> {
    const { setting } = this;
    const read = await readText(payload, each);
    const { payloads, diagnostics } = read;
    if (!payloads) return unjudged(setting, 0, diagnostics);
    const tally = new Tally(setting, payload.path, each || payloads.length > 1, admits);
    if (!each && this.isListOfRecords(read)) tally.report.isListOfRecords = true;
    const records = new RecordChecker(setting, tally, onRecord);
    try {
      records.add(read);
      return await records.end();
    } catch (error) {
      return unjudged(setting, payloads.length, [...diagnostics, cannotValidate(error)]);
    }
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

  private isListOfRecords({ payloads = [] }: Read): boolean {
    const { root, summaries } = this.setting.schema;
    const [first, second] = payloads.filter(isPayload);
    const list = first?.value;
    if (second || !Array.isArray(list) || list.length === 0) return false;
    const kinds = kindsOf(summaries.of(root));
    return Boolean(kinds & KIND.object) && !(kinds & KIND.array) && list.every(isRecord);
  }
}
