import {
  checkerForProto,
  checkerForSchema,
  decodeText,
  didYouMean,
  groupRepeats,
  hasErrors,
  isDescriptorSet,
  nearest,
  type PayloadChecker,
  preferSchema,
  subjectsOf,
  toProto,
  typesIn,
} from "../../engine/index.ts";
import { type Flags, includesOf, readOptions } from "../arguments.ts";
import { readBytes, readSource, shownName, toSource } from "../files.ts";
import { expandFolders, isFolder } from "../folders.ts";
import { loadProtos } from "../protos.ts";
import type { Reporter } from "../reporter.ts";
import { ReferencedFiles } from "../schemas.ts";
import { UsageError } from "../usage.ts";
import { timed } from "./watchdog.ts";

export interface Made {
  checker: PayloadChecker;
  /** Whether the user named the message or schema. */
  isChosen: boolean;
  /** The files that it is made of, which a folder of payloads may hold too. */
  files: string[];
}

/** Of what a conversion says, these bear on a verdict. The checker itself says what it cannot use. */
const ABOUT_READING = [
  "inferred-schema",
  "duplicate-key",
  "several-schemas",
  "loose-ref",
  "syntax",
  "markdown-fence",
];

export async function makeChecker(
  against: string,
  flags: Flags,
  reporter: Reporter,
): Promise<Made | undefined> {
  // A .proto may be named by its import path, so it is not read here.
  if (/\.proto$/i.test(against) || isFolder(against))
    return protoChecker(against, undefined, flags, reporter);
  const bytes = readBytes(against, reporter);
  if (!bytes) return undefined;
  const isProto =
    isDescriptorSet(bytes) ||
    /^\s*(syntax\s*=|edition\s*=|message\s+\w+\s*\{)/m.test(decodeText(against, bytes).value ?? "");
  return isProto
    ? protoChecker(against, bytes, flags, reporter)
    : schemaChecker(against, bytes, flags, reporter);
}

/** Finds a name among full names by its whole or its end. */
function choose(wanted: string, names: readonly string[]): string {
  const bare = wanted.replace(/^\./, "");
  const found = names.includes(bare)
    ? bare
    : names.filter((name) => name.endsWith(`.${bare}`)).sort((a, b) => a.length - b.length)[0];
  if (found) return found;
  const short = [...new Set(names.map((name) => name.replace(/.*\.(?=[A-Z])/, "")))];
  throw new UsageError(
    `There is no message "${wanted}".${didYouMean(nearest(wanted, short)) || ` There are: ${short.slice(0, 20).join(", ")}.`}`,
  );
}

async function protoChecker(
  against: string,
  bytes: Uint8Array | undefined,
  flags: Flags,
  reporter: Reporter,
): Promise<Made | undefined> {
  const options = readOptions("to-schema", flags, reporter);
  const names = [against, ...(flags.with ?? [])];
  const given = new Map(bytes && [[against, bytes]]);
  const loaded = await loadProtos({ inputs: names, includes: includesOf(flags), given }, reporter);
  // A missing import is one cause, however many types and files it touches.
  reporter.report(groupRepeats(loaded.diagnostics.filter(({ code }) => code !== "unresolved-type")));
  const model = loaded.value;
  if (!model || (names.length > 1 && reporter.hasErrors)) return undefined;
  const own = model.inputs.flatMap((file) => typesIn(file)).map(({ fullName }) => fullName);
  const wanted = flags.message ?? options.messages?.[0];
  const type = model.types.get(
    wanted === undefined ? (own[0] ?? "") : choose(wanted, [...own, ...model.types.keys()]),
  );
  if (!type) {
    reporter.error(against, "no-output", "There is no message to validate against.");
    return undefined;
  }
  if (wanted === undefined && model.inputs.flatMap((file) => file.messages).length > 1) {
    const message = `Checking against ${type.fullName}, the first message. --message chooses another.`;
    reporter.report([{ severity: "note", code: "first-message", message }]);
  }
  const { value: checker, diagnostics } = await timed(against, () => checkerForProto(model, type, options));
  reporter.reportOnce(diagnostics);
  return checker && { checker, isChosen: wanted !== undefined, files: names };
}

async function schemaChecker(
  against: string,
  bytes: Uint8Array,
  flags: Flags,
  reporter: Reporter,
): Promise<Made | undefined> {
  const options = readOptions("to-proto", flags, reporter);
  const schema = toSource(bytes, shownName(against), shownName(against), reporter);
  if (!schema) return undefined;
  if ((options.input ?? "auto") === "auto") options.input = await preferSchema(schema);
  const others = expandFolders(flags.with ?? [], "schemas", reporter, [against]).flatMap(
    (file) => readSource(file, reporter) ?? [],
  );
  const referenced = new ReferencedFiles([schema, ...others], includesOf(flags), reporter);
  const input = { schema, others, findFile: referenced.finderFor(schema), options };
  const { value: output, diagnostics: found } = await toProto(input);
  reporter.report(found.filter(({ code }) => hasErrors(found) || ABOUT_READING.includes(code)));
  if (!output) return undefined;
  const names = (await subjectsOf(output)).flatMap(({ name, message }) =>
    message ? [message, name] : [name],
  );
  const name = flags.message === undefined ? undefined : choose(flags.message, names);
  const { value: checker, diagnostics } = await timed(against, () => checkerForSchema(input, output, name));
  reporter.reportOnce(diagnostics);
  // A folder given to --with may hold the payloads too, so only what the schema leads to counts.
  const { index } = output;
  const reached = new Set(
    [...index.targets.values()].flatMap((node) => index.siteOf(node)?.owner.path ?? []),
  );
  const files = [against, ...(flags.with ?? []), ...reached];
  return checker && { checker, isChosen: name !== undefined || Boolean(options.root), files };
}
