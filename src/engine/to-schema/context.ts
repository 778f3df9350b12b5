import type { Diagnostic, Place } from "../diagnostic.ts";
import type { DiagnosticCode } from "../diagnostic-codes.ts";
import type { ToSchemaOptions } from "../options.ts";
import type { NamedType } from "../proto/model.ts";
import type { OnRule } from "../rules/reader.ts";
import type { Definition, Schema } from "./schema.ts";

/** What the writers of one run share. A definition is asked for at once and filled in later, so recursion needs no stack. */
export class Context {
  readonly options: ToSchemaOptions;
  readonly diagnostics: Diagnostic[] = [];
  /** In the order first asked for. */
  readonly types: { definition: Definition; type: NamedType; withRules: boolean }[] = [];
  readonly forms = new Map<string, Definition>();
  private readonly ruled = new Map<NamedType, Definition>();
  private readonly unruled = new Map<NamedType, Definition>();

  constructor(options: ToSchemaOptions) {
    this.options = options;
  }

  /** A message is defined a second time, without rules, where a field turns validation off for it. */
  define(type: NamedType, withRules = true): Definition {
    const known = withRules ? this.ruled : this.unruled;
    let definition = known.get(type);
    if (!definition) {
      definition = { name: type.fullName, schema: {}, type };
      known.set(type, definition);
      this.types.push({ definition, type, withRules });
    }
    return definition;
  }

  /** A reference to a long form that recurs, such as a 64-bit integer in a string. */
  form(name: string, make: () => Schema): Schema {
    const definition = this.forms.get(name) ?? { name, schema: make() };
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
