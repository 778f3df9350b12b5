import {
  addLiteral,
  type Literal,
  literalBoolean,
  literalInteger,
  literalNumber,
  type Options,
  optionMessage,
} from "../../proto/literal.ts";
import type { Field } from "../../proto/model.ts";
import { didYouMean, nearest } from "../../text/suggest.ts";
import type { Context } from "../context.ts";

/** Rules that check nothing. */
const HARMLESS = new Set(["example", "strict", "no_sparse"]);
const CEL = new Set(["cel", "cel_expression"]);

/** A tree of validation rules that remembers which were read, so that none is dropped in silence. */
export class Rules {
  private readonly fields = new Map<string, Literal[]>();
  private readonly asked = new Set<string>();
  private readonly children = new Map<string, Rules>();
  private readonly path: string;
  private readonly file: string;
  readonly context: Context;

  constructor(sources: readonly (Options | undefined)[], path: string, file: string, context: Context) {
    for (const source of sources)
      for (const [name, values] of source ?? [])
        for (const value of values) addLiteral(this.fields, name, value);
    this.path = path;
    this.file = file;
    this.context = context;
  }

  /** protovalidate and protoc-gen-validate name their rules alike. Where both set one, protovalidate wins. */
  static of(field: Field, context: Context): Rules | undefined {
    const sources = ["(validate.rules)", "(buf.validate.field)"].map((name) =>
      optionMessage(field.options, name),
    );
    return sources.some(Boolean) ? new Rules(sources, "", field.file.path, context) : undefined;
  }

  all(name: string): readonly Literal[] {
    this.asked.add(name);
    return this.fields.get(name) ?? [];
  }

  one(name: string): Literal | undefined {
    return this.all(name).at(-1);
  }

  group(name: string): Rules | undefined {
    const sources = this.all(name).map((value) => (value.kind === "message" ? value.fields : undefined));
    if (sources.length > 0 && !this.children.has(name))
      this.children.set(name, new Rules(sources, `${this.path}${name}.`, this.file, this.context));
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
    this.context.unstated.add(this.path + name);
    this.context.note("rule-not-stated", `The rule ${this.path}${name} ${predicate}.`, this.placeOf(name));
  }

  warn(name: string, predicate: string, hint = ""): void {
    this.context.unstated.add(this.path + name);
    this.context.warn("bad-rule", `The rule ${this.path}${name} ${predicate}.${hint}`, this.placeOf(name));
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

  placeOf(name: string) {
    return { file: this.file, span: this.fields.get(name)?.[0]?.nameSpan };
  }
}
