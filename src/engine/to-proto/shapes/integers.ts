import { child, itemsAt, primitive, stringAt } from "../../json/tree.ts";
import type { Summary } from "../../json-schema/summary.ts";
import { INTEGER_RANGES, isScalar, type Scalar } from "../../proto/model.ts";
import type { Conversion } from "../read/conversion.ts";
import { schemaName } from "../read/schema-name.ts";
import { snakeCase } from "../words.ts";
import { keyword } from "./scalars.ts";
import type { Use } from "./shape.ts";

/** Signs of an integer that outgrows 32 bits: a moment in time, nanoseconds, or the size of a file. */
const WIDE = {
  format: /^(unix[-_]?(time|timestamp|epoch|millis)?|timestamp|epoch.*|date-?time|time|long|snowflake)$/i,
  name: /(^|_)(timestamp|epoch|unix_?time|nanos|nanoseconds|ns|file_?size|size_(in_)?bytes|total_bytes)(_|$)|[a-z]_at(_(ms|millis|us|micros|s|secs?|seconds|unix))?$|^(last_)?(created|updated|modified)(_(on|time|date))?$/,
  description:
    /^timestamp\W*$|\b(unix[- ](time|epoch)|epoch (time|milli|micro|sec|ms)|(since|from) (the )?(unix )?(epoch|(midnight,? )?(on )?(jan\w*\.? 0?1\w*,? |0?1\w* (of )?jan\w*,? )?1970)|(utc|posix|a|the) timestamp|timestamps?,? \(?(in|as|when|of|ms|milli\w+)\b|nanoseconds|64[- ]bit (\w+ )?int)/i,
};

/** The last word before a unit of time, as in `sent_ms`, and whether `time` follows it, as in `start_time_ms`. */
const BEFORE_UNIT =
  /(?:^|_)([a-z\d]+?)(?:_on|(_time))?_(?:in_)?(?:ms|msecs?|millis|milliseconds|us|usecs?|micros|microseconds)$/;
/** A past participle, or a word for a moment. */
const MOMENT = /^(\w+[^e]ed|sent|seen|built|written|date|now|unix)$/;
/** Words that make a time a duration: measures, and activities that take a while. */
const DURATION =
  /^(\w+ing|elapsed|spent|used|consumed|allowed|estimated|fixed|blocked|buffered|played|total|max(imum)?|min(imum)?|avg|average|mean|cpu|wall|idle|wait|delay|sleep|pause|hold|life|up|down|response|run|execution|build|load|query|retry|backoff|debounce|cooldown|cache|lease|alive|trip)$/;

export function integerType(summary: Summary, use: Use, conversion: Conversion): Scalar {
  const type = chooseInteger(summary, use, conversion);
  const range = INTEGER_RANGES[type];
  if (range?.bits === 64) {
    const message = `Protobuf prints ${type.startsWith("i") ? "an" : "a"} ${type} as a string, though it reads numbers too.`;
    conversion.note("json-changes", message, use.place);
  }
  const isNarrower = range && (summary.min < Number(range.min) || summary.max > Number(range.max));
  if (isNarrower && keyword(summary, "format") !== type) {
    const message = `The schema allows integers beyond the range of ${type}, which protobuf rejects.`;
    const fix = { kind: "options", title: "Use int64", options: { integer_type: "int64" } } as const;
    conversion.note("narrowed", message, use.place, type === "int32" ? fix : undefined);
  }
  return type;
}

function chooseInteger(summary: Summary, use: Use, conversion: Conversion): Scalar {
  const format = keyword(summary, "format") ?? "";
  const seen = knownValues(summary);
  const holds = (type: Scalar) =>
    seen.every(
      (value) => value >= Number(INTEGER_RANGES[type]?.min) && value <= Number(INTEGER_RANGES[type]?.max),
    );
  if (isScalar(format) && INTEGER_RANGES[format] && holds(format)) return format;
  const isBounded = Number.isFinite(summary.min) && Number.isFinite(summary.max);
  if (holds("int32")) {
    if (isBounded) return "int32";
    const isWide =
      summary.max === Infinity && (WIDE.format.test(format) || soundsWide(summary, use, conversion));
    return isWide ? guessedType(use, conversion) : conversion.options.integer_type;
  }
  if (isBounded && holds("uint32")) return "uint32";
  const isUnsigned = summary.min >= 0 || seen.every((value) => value >= 0);
  return isUnsigned && !holds("int64") ? "uint64" : "int64";
}

/** A guess yields to the previous .proto, since another type would change the field's JSON and its generated code. */
function guessedType({ old }: Use, { options }: Conversion): Scalar {
  if (old?.type === "int32") return options.integer_type;
  return typeof old?.type === "string" && INTEGER_RANGES[old.type] ? old.type : "int64";
}

/** A unit alone says nothing, since most names with one are durations. */
function isMomentWithUnit(name: string): boolean {
  const [, word = "", time] = BEFORE_UNIT.exec(name) ?? [];
  return (time !== undefined || MOMENT.test(word)) && !DURATION.test(word);
}

/** By the names and descriptions of the field, of the list or map around the integer, and of the schemas that it refers to. */
function soundsWide(summary: Summary, use: Use, { index }: Conversion): boolean {
  const outer = use.summary ?? summary;
  const nodes = [...new Set([...outer.nodes, ...summary.nodes])];
  const names = [
    use.name,
    ...nodes
      .filter((node) => index.named.has(node) && index.siteOf(node)?.parent)
      .map((node) => snakeCase(schemaName(node, index), "type")),
  ];
  const singulars =
    outer.array || outer.object ? names.map((name) => name.replace(/(?<=stamp|time|date)s(?=_|$)/, "")) : [];
  return (
    [...names, ...singulars].some((name) => WIDE.name.test(name) || isMomentWithUnit(name)) ||
    nodes.some((node) => WIDE.description.test(stringAt(node, "description") ?? ""))
  );
}

function knownValues({ nodes, branchNodes, min, max }: Summary): number[] {
  const samples = [...nodes, ...branchNodes].flatMap((node) =>
    [...itemsAt(node, "examples"), child(node, "example"), child(node, "default")].map(primitive),
  );
  return [min, max, ...samples].filter((value): value is number => Number.isFinite(value));
}
