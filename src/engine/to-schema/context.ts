import type { Diagnostic, Place } from "../diagnostic.ts";
import type { DiagnosticCode } from "../diagnostic-codes.ts";
import type { ToSchemaOptions } from "../options.ts";
import type { NamedType } from "../proto/model.ts";
import type { OnRule } from "../rules/reader.ts";
import { type Describe, describerFor } from "./descriptions/descriptions.ts";
import type { Flavour } from "./flavours/flavour.ts";
import type { Definition, Schema } from "./schema.ts";

/** The ways in which one message may need more than one definition. */
export interface Variant {
  /** False below a field that turns validation off. */
  withRules: boolean;
  /** True for the resource of an update request, whose REQUIRED fields may be left out. */
  isPartial: boolean;
}

export const WHOLE: Variant = { withRules: true, isPartial: false };

export const suffixOf = ({ withRules, isPartial }: Variant) =>
  (withRules ? "" : "-unchecked") + (isPartial ? "-partial" : "");

/** What the writers of one run share. A definition is asked for at once and filled in later, so recursion needs no stack. */
export class Context {
  readonly options: ToSchemaOptions;
  readonly flavour: Flavour;
  readonly describe: Describe;
  readonly diagnostics: Diagnostic[] = [];
  /** In the order first asked for. */
  readonly types: { definition: Definition; type: NamedType; variant: Variant }[] = [];
  readonly forms = new Map<string, Definition>();
  private readonly bySuffix = new Map<string, Map<NamedType, Definition>>();

  constructor(options: ToSchemaOptions, flavour: Flavour) {
    this.options = options;
    this.flavour = flavour;
    this.describe = describerFor(options);
  }

  define(type: NamedType, variant = WHOLE): Definition {
    const suffix = suffixOf(variant);
    let known = this.bySuffix.get(suffix);
    if (!known) {
      known = new Map();
      this.bySuffix.set(suffix, known);
    }
    let definition = known.get(type);
    if (!definition) {
      definition = { name: type.fullName, schema: {}, type };
      known.set(type, definition);
      this.types.push({ definition, type, variant });
    }
    return definition;
  }

  /** A reference to a long form that recurs, such as a 64-bit integer in a string. */
  form(name: string, make: () => Schema): Schema {
    const definition = this.forms.get(name) ?? { name, schema: make() };
    if (this.options.descriptions === "none") definition.schema.description = undefined;
    this.forms.set(name, definition);
    return { $ref: definition };
  }

  definitions(): Definition[] {
    return [...this.types.map(({ definition }) => definition), ...this.forms.values()];
  }

  readonly onRule: OnRule = (diagnostic) => this.diagnostics.push(diagnostic);

  note(code: DiagnosticCode, message: string, place?: Place): void {
    this.diagnostics.push({ severity: "note", code, message, ...place });
  }

  warn(code: DiagnosticCode, message: string, place?: Place): void {
    this.diagnostics.push({ severity: "warning", code, message, ...place });
  }
}
