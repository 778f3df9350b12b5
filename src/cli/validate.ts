import {
  checkerForProto,
  checkerForSchema,
  decodeText,
  didYouMean,
  hasErrors,
  isDescriptorSet,
  nearest,
  type PayloadChecker,
  type PayloadReport,
  toProto,
  typesIn,
} from "../engine/index.ts";
import { type Flags, includesOf, readOptions } from "./arguments.ts";
import { readBytes, readSource, shownName, toSource } from "./files.ts";
import { loadProtos } from "./protos.ts";
import type { Reporter } from "./reporter.ts";
import { UsageError } from "./usage.ts";
import { timed } from "./watchdog.ts";

export async function runValidate(files: readonly string[], flags: Flags, reporter: Reporter): Promise<void> {
  const { against } = flags;
  if (against === undefined)
    throw new UsageError("validate needs --against, with a .proto or a JSON Schema.");
  // A .proto may be named by its import path, so it is not read here.
  const bytes = /\.proto$/i.test(against) ? undefined : readBytes(against, reporter);
  if (!bytes && !/\.proto$/i.test(against)) return;
  const isProto =
    !bytes ||
    isDescriptorSet(bytes) ||
    /^\s*(syntax\s*=|edition\s*=|message\s+\w+\s*\{)/m.test(decodeText(against, bytes).value ?? "");
  const checker = await (isProto
    ? protoChecker(against, bytes, flags, reporter)
    : schemaChecker(against, bytes, flags, reporter));
  if (!checker) return;
  for (const file of files) {
    const payload = readSource(file, reporter);
    if (!payload) continue;
    const report = await timed(payload.path, () => checker.check(payload));
    reporter.report(report.diagnostics);
    const { reason, fix } = report.difference ?? {};
    if (reason)
      reporter.report([
        {
          severity: "note",
          code: "verdicts-differ",
          message: `The verdicts differ. ${reason}${fix ? ` ${fix.title}.` : ""}`,
          file: payload.path,
        },
      ]);
    if (report.isValid !== undefined) process.stdout.write(`${shownName(file)}: ${summarise(report)}\n`);
  }
}

function summarise({ isValid, protobuf: { parses } }: PayloadReport): string {
  return `${isValid ? "valid" : "invalid"}${parses === undefined ? "" : parses ? "; protobuf parses it" : "; protobuf rejects it"}`;
}

/** Finds a name among full names by its whole or its end. */
function choose(wanted: string | undefined, names: readonly string[]): string | undefined {
  if (wanted === undefined) return names[0];
  const bare = wanted.replace(/^\./, "");
  const found = names.includes(bare)
    ? bare
    : names.filter((name) => name.endsWith(`.${bare}`)).sort((a, b) => a.length - b.length)[0];
  if (found) return found;
  const short = names.map((name) => name.slice(name.lastIndexOf(".") + 1));
  throw new UsageError(
    `There is no message "${wanted}".${didYouMean(nearest(wanted, short)) || ` There are: ${short.slice(0, 20).join(", ")}.`}`,
  );
}

async function protoChecker(
  against: string,
  bytes: Uint8Array | undefined,
  flags: Flags,
  reporter: Reporter,
): Promise<PayloadChecker | undefined> {
  const options = readOptions("to-schema", flags, reporter);
  const model = await loadProtos(
    [against],
    includesOf(flags),
    reporter,
    new Map(bytes && [[against, bytes]]),
  );
  if (!model) return undefined;
  const own = model.inputs.flatMap((file) => typesIn(file)).map(({ fullName }) => fullName);
  const wanted = flags.message ?? options.messages?.[0];
  const type = model.types.get(
    choose(wanted, wanted === undefined ? own : [...own, ...model.types.keys()]) ?? "",
  );
  if (!type) reporter.error(against, "no-output", "There is no message to validate against.");
  else if (wanted === undefined && model.inputs.flatMap((file) => file.messages).length > 1) {
    reporter.report([
      {
        severity: "note",
        code: "first-message",
        message: `Checking against ${type.fullName}, the first message. --message chooses another.`,
      },
    ]);
  }
  const { value, diagnostics = [] } = type
    ? await timed(against, () => checkerForProto(model, type, options))
    : {};
  reporter.report(diagnostics);
  return value;
}

async function schemaChecker(
  against: string,
  bytes: Uint8Array,
  flags: Flags,
  reporter: Reporter,
): Promise<PayloadChecker | undefined> {
  const options = readOptions("to-proto", flags, reporter);
  const schema = toSource(bytes, shownName(against), shownName(against), reporter);
  if (!schema) return undefined;
  const { value: output, diagnostics: found } = await toProto({ schema, options });
  // What the conversion loses is not this command's business, but what goes unchecked is.
  reporter.report(
    found.filter(
      ({ code }) =>
        hasErrors(found) || ["unreachable-ref", "inferred-schema", "duplicate-key"].includes(code),
    ),
  );
  if (!output) return undefined;
  const name = flags.message && choose(flags.message, [...output.schemas.keys()]);
  const { value, diagnostics } = await timed(against, () =>
    checkerForSchema({ schema, options }, output, name),
  );
  reporter.report(diagnostics);
  return value;
}
