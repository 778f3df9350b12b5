import type { Diagnostic, Place } from "../diagnostic.ts";
import {
  addLiteral,
  type Literal,
  literalBoolean,
  literalInteger,
  literalNumber,
  type Options,
} from "../proto/literal.ts";
import { didYouMean, nearest } from "../text/suggest.ts";

/** Rules that check nothing. JSON has no way to leave a map's value unset, which `no_sparse` forbids. */
const HARMLESS = new Set(["example", "strict", "no_sparse"]);
const CEL = new Set(["cel", "cel_expression"]);

/** Takes what there is to say about a rule, whose path in its option is `name`. */
export type OnRule = (diagnostic: Diagnostic, name: string) => void;

/** A tree of validation rules that remembers which were read, so that none is dropped in silence. */
export class RuleReader {
  private readonly fields = new Map<string, Literal[]>();
  private readonly asked = new Set<string>();
  private readonly children = new Map<string, RuleReader>();
  private readonly path: string;
  private readonly file: string;
  private readonly onRule: OnRule;

  constructor(sources: readonly (Options | undefined)[], path: string, file: string, onRule: OnRule) {
    for (const source of sources)
      for (const [name, values] of source ?? [])
        for (const value of values) addLiteral(this.fields, name, value);
    this.path = path;
    this.file = file;
    this.onRule = onRule;
  }

  /** The rules as they were written. Looking at these does not count as reading them. */
  get written(): Options {
    return this.fields;
  }

  /** A reader that sees only these rules. */
  only(names: readonly string[]): RuleReader {
    const kept = new Map([...this.fields].filter(([name]) => names.includes(name)));
    return new RuleReader([kept], this.path, this.file, this.onRule);
  }

  /** Counts every rule as read, for a tree that is switched off. Gives a reader without rules. */
  dismiss(): RuleReader {
    for (const name of this.fields.keys()) this.asked.add(name);
    return this.only([]);
  }

  all(name: string): readonly Literal[] {
    this.asked.add(name);
    return this.fields.get(name) ?? [];
  }

  one(name: string): Literal | undefined {
    return this.all(name).at(-1);
  }

  group(name: string): RuleReader | undefined {
    const sources = this.all(name).map((value) => (value.kind === "message" ? value.fields : undefined));
    if (sources.length > 0 && !this.children.has(name))
      this.children.set(name, new RuleReader(sources, `${this.path}${name}.`, this.file, this.onRule));
    return this.children.get(name);
  }

  /** Each value that `read` understands. The others get a warning. */
  values<T>(name: string, read: (literal: Literal) => T | undefined): T[] {
    return this.all(name).flatMap((literal) => {
      const value = read(literal);
      if (value === undefined) this.warn(name, "has a value of the wrong type, so it is ignored");
      return value === undefined ? [] : [value];
    });
  }

  flag(name: string): boolean {
    return this.values(name, literalBoolean).at(-1) ?? false;
  }

  strings(name: string): string[] {
    return this.values(name, (literal) => (literal.kind === "string" ? literal.value : undefined));
  }

  count(name: string): number | undefined {
    return this.values(name, (literal) =>
      (literalInteger(literal) ?? -1n) >= 0n ? literalNumber(literal) : undefined,
    ).at(-1);
  }

  /** An enum-valued rule, which the text format lets be a name or a number. */
  choice(name: string): string | undefined {
    return this.values(name, (literal) =>
      literal.kind === "identifier" ? literal.name : literal.kind === "number" ? literal.text : undefined,
    ).at(-1);
  }

  note(name: string, predicate: string): void {
    const message = `The rule ${this.path}${name} ${predicate}.`;
    this.onRule(
      { severity: "note", code: "rule-not-stated", message, ...this.placeOf(name) },
      this.path + name,
    );
  }

  warn(name: string, predicate: string, hint = ""): void {
    const message = `The rule ${this.path}${name} ${predicate}.${hint}`;
    this.onRule({ severity: "warning", code: "bad-rule", message, ...this.placeOf(name) }, this.path + name);
  }

  /** Notes the rules that exist but that JSON Schema cannot state. */
  decline(...names: string[]): void {
    for (const name of names) {
      const value = this.one(name);
      if (value && !(value.kind === "identifier" && literalBoolean(value) === false))
        this.note(name, "cannot be stated in JSON Schema, so the schema does not check it");
    }
  }

  /** Reports every rule that nothing has read. */
  finish(): void {
    for (const child of this.children.values()) child.finish();
    for (const name of this.fields.keys()) {
      if (this.asked.has(name) || HARMLESS.has(name)) continue;
      if (CEL.has(name) || name.startsWith("("))
        this.note(name, "is written in CEL, which JSON Schema cannot state, so the schema does not check it");
      else
        this.warn(
          name,
          "is unknown or does not fit this field, so it is ignored",
          didYouMean(nearest(name, this.asked)),
        );
    }
  }

  placeOf(name: string): Place {
    return { file: this.file, span: this.fields.get(name)?.[0]?.nameSpan };
  }
}
