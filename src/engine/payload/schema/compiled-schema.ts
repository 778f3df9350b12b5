import type { Diagnostic, Result } from "../../diagnostic.ts";
import type { JsonNode } from "../../json/tree.ts";
import type { SchemaIndex, Site } from "../../json-schema/schema-index.ts";
import { Summaries } from "../../json-schema/summaries.ts";
import { messageOf } from "../words.ts";
import { explainErrors } from "./explain.ts";
import { FORM_WORDS } from "./sentences.ts";
import { Validator } from "./validator.ts";

/** One schema, compiled, that payloads are checked against. */
export class CompiledSchema {
  readonly schema: JsonNode;
  readonly validator: Validator;
  readonly summaries: Summaries;
  private readonly isOurs: boolean;

  private constructor(schema: JsonNode, validator: Validator, isOurs: boolean) {
    this.schema = schema;
    this.validator = validator;
    this.summaries = new Summaries(validator.index);
    this.isOurs = isOurs;
  }

  static async create(
    index: SchemaIndex,
    schema: JsonNode,
    isOurs: boolean,
  ): Promise<Result<CompiledSchema>> {
    try {
      const { value: validator, diagnostics } = await Validator.create(index, isOurs);
      // The first use compiles it.
      validator?.errors(schema, null);
      return { value: validator && new CompiledSchema(schema, validator, isOurs), diagnostics };
    } catch (error) {
      return { diagnostics: [cannotValidate(error)] };
    }
  }

  /** Throws where the schema sends Ajv round in circles. */
  errors(payload: JsonNode, value: unknown, file: string): Diagnostic[] {
    return explainErrors(this.validator.errors(this.schema, value), payload, file, (schema) =>
      this.formWords(schema),
    );
  }

  private formWords(schema: object): string | undefined {
    const node = this.isOurs ? this.validator.nodes.get(schema) : undefined;
    let site: Site | undefined = node && this.validator.index.siteOf(node);
    while (site?.parent?.parent?.parent) site = site.parent;
    return site?.parent?.key === "properties" ? undefined : FORM_WORDS.get(site?.key ?? "");
  }
}

export function cannotValidate(error: unknown): Diagnostic {
  const message =
    error instanceof RangeError
      ? "This schema's references run too deep, or in a circle, for Ajv to follow, so payloads cannot be checked against it."
      : `Ajv cannot use this schema, so payloads cannot be checked against it: ${messageOf(error)}`;
  return { severity: "error", code: "cannot-validate", message };
}
