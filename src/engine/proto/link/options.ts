import { didYouMean, nearest } from "../../text/suggest.ts";
import { KNOWN_OPTION_FILES } from "../builtins.ts";
import { checkOptionValues } from "../check/literal.ts";
import { checkStandardOption, OPTION_MESSAGES, type OptionTarget } from "../check/standard-options.ts";
import { addLiteral, type Literal, type Options } from "../literal.ts";
import { fieldFullName, fullNamesFor } from "../names.ts";
import type { Resolver } from "./resolver.ts";
import type { Entry, Namespace } from "./symbols.ts";

const KNOWN_OPTIONS = new Map(
  KNOWN_OPTION_FILES.flatMap((file) => file.names.map((name) => [`${file.package}.${name}`, file])),
);

const isExtension = (entry: Entry) => entry.kind === "extension";

/** Checks options, and puts each custom one under its full name, where writers look for it. */
export class OptionLinker {
  readonly resolver: Resolver;
  private readonly suggestions = new Map<string, string | undefined>();

  constructor(resolver: Resolver) {
    this.resolver = resolver;
  }

  link(owner: { options: Options }, target: OptionTarget, space: Namespace): void {
    if (owner.options.size === 0) return;
    let renames: Map<string, string> | undefined;
    for (const [key, values] of owner.options) {
      if (key[0] !== "(") checkStandardOption(key, values, target, this.resolver.file, this.resolver.report);
      else {
        const fullName = this.resolve(key.slice(1, -1), values, target, space);
        if (fullName && fullName.length !== key.length - 2)
          renames = new Map(renames).set(key, `(${fullName})`);
      }
    }
    if (!renames) return;
    const renamed = new Map<string, Literal[]>();
    for (const [key, values] of owner.options) {
      for (const value of values) merge(renamed, renames.get(key) ?? key, value);
    }
    owner.options = renamed;
  }

  private resolve(
    name: string,
    values: readonly Literal[],
    target: OptionTarget,
    space: Namespace,
  ): string | undefined {
    const { resolver } = this;
    const { report } = resolver;
    const span = values[0]?.nameSpan;
    const extension = resolver.findLeniently(name, span, space, isExtension)?.extension;
    if (extension) {
      const extended = extension.extendee?.name ?? "";
      if (extended.slice(extended.lastIndexOf(".") + 1) === OPTION_MESSAGES[target])
        checkOptionValues(`(${name})`, extension, values, report);
      else
        report.error(
          "option-target",
          `(${name}) extends ${extended}, so it cannot be set on this ${target}.`,
          span,
        );
      return fieldFullName(extension);
    }
    for (const fullName of fullNamesFor(name, space.fullName)) {
      const known = KNOWN_OPTIONS.get(fullName);
      if (!known) continue;
      const isImported = resolver.file.imports.some((line) => known.pattern.test(line.path));
      if (!isImported && !resolver.isIncomplete) resolver.warnNotImported(`(${name})`, span, known.path);
      return fullName;
    }
    resolver.unknown.add(name);
    // An options.proto that was not found may be the user's own rather than the plugin's.
    const mayBeDeclared =
      !resolver.isCertain ||
      resolver.file.imports.some((line) => !line.file && line.path === "options.proto");
    if (!this.suggestions.has(name)) this.suggestions.set(name, nearest(name, KNOWN_OPTIONS.keys()));
    const suggestion = this.suggestions.get(name);
    if (!mayBeDeclared || suggestion) {
      const hint = didYouMean(suggestion) || " Import the file that declares it.";
      const fix = report.respell(span, suggestion && `(${suggestion})`);
      report[mayBeDeclared ? "warning" : "error"](
        "unknown-option",
        `Unknown option (${name}).${hint}`,
        span,
        fix,
      );
    }
    return undefined;
  }
}

/** Two spellings of one option's name may each have set part of its value. */
function merge(options: Map<string, Literal[]>, key: string, value: Literal): void {
  const last = options.get(key)?.at(-1);
  const wasSetByPath = value.span === value.nameSpan;
  if (last?.kind !== "message" || value.kind !== "message" || !wasSetByPath) addLiteral(options, key, value);
  else for (const [inner, values] of value.fields) for (const part of values) merge(last.fields, inner, part);
}
