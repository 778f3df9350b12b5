import { type Diagnostic, groupRepeats, type Result } from "../../diagnostic.ts";
import { groupBy } from "../../group-by.ts";
import { type JsonNode, stringAt } from "../../json/tree.ts";
import { ownFormOf } from "../../json-schema/own-forms.ts";
import type { SchemaIndex, Site } from "../../json-schema/schema-index.ts";
import { Summaries } from "../../json-schema/summaries.ts";
import { messageOf } from "../../text/words.ts";
import { type Gap, isWithin } from "../finding.ts";
import { Memo } from "../memo.ts";
import { explainErrors, isCutShort, type SchemaFinding } from "./explain.ts";
import { withMetaSchemas } from "./meta-schemas.ts";
import { schemaFaults } from "./schema-faults.ts";
import { FORMAT_WORDS } from "./sentences.ts";
import { Validator } from "./validator.ts";

export interface SchemaVerdict {
  /** None when the payload is valid. */
  errors: SchemaFinding[];
  /** Set when there are too many errors to list them all. */
  isCut?: boolean;
  gaps: Gap[];
}

/** One schema, compiled, that payloads are checked against. */
export class CompiledSchema {
  readonly root: JsonNode;
  readonly validator: Validator;
  readonly summaries: Summaries;
  private readonly isOurs: boolean;
  private readonly forms = new Memo<object, { words?: string }>();

  private constructor(root: JsonNode, validator: Validator, isOurs: boolean) {
    this.root = root;
    this.validator = validator;
    this.summaries = new Summaries(validator.index);
    this.isOurs = isOurs;
  }

  /** Beside a value, the diagnostics warn of the parts that cannot be used. `isOurs` is for a schema that we wrote. */
  static async create(index: SchemaIndex, root: JsonNode, isOurs: boolean): Promise<Result<CompiledSchema>> {
    try {
      const faults = isOurs ? [] : await schemaFaults(index);
      if (faults.length > 0) return { diagnostics: faults };
      const validator = new Validator(await withMetaSchemas(index));
      // The first use compiles it.
      validator.errors(root, null);
      if (!isOurs) validator.translator.translateAll();
      const warnings = [...groupBy(validator.translator.blindSpots, ({ reason }) => reason).values()].flatMap(
        (spots) =>
          spots.flatMap(({ warning }) =>
            warning ? { ...warning, message: spots[0]?.warning?.message ?? "" } : [],
          ),
      );
      return {
        value: new CompiledSchema(root, validator, isOurs),
        diagnostics: groupRepeats([...warnings, ...validator.translator.notes]),
      };
    } catch (error) {
      return { diagnostics: [cannotValidate(error)] };
    }
  }

  /** Throws where the schema sends Ajv round in circles. */
  judge(payload: unknown): SchemaVerdict {
    const { errors, gaps } = this.validator.judge(this.root, payload);
    if (errors.length === 0) return { errors: [], gaps };
    const findings = explainErrors(
      errors,
      (schema, keyword) =>
        this.forms.get(schema, keyword, () => ({ words: this.formWords(schema, keyword) })).words,
    );
    // A part that lets everything through makes "must not match" and "at most so many" fail for no reason.
    const isBaseless = ({ keyword, path }: SchemaFinding) =>
      ["not", "ambiguous", "contains"].includes(keyword) && gaps.some((gap) => isWithin(gap.path, path));
    return { errors: findings.filter((finding) => !isBaseless(finding)), isCut: isCutShort(errors), gaps };
  }

  private formWords(schema: object, keyword: string): string | undefined {
    const node = this.validator.translator.nodes.get(schema);
    const site = node && this.validator.index.siteOf(node);
    // A form's inner schemas are its branches and its one property, two keys down.
    const form = wordsAt(site) ?? wordsAt(site?.parent?.parent);
    if (form || !this.isOurs || keyword !== "pattern") return form;
    // Our pattern beside a format only makes that format stricter.
    return FORMAT_WORDS.get(stringAt(node, "format") ?? "");
  }
}

function wordsAt(site: Site | undefined): string | undefined {
  return site && ownFormOf(site.node)?.words;
}

export function cannotValidate(error: unknown): Diagnostic {
  const message =
    error instanceof RangeError
      ? "This schema's references run too deep, or in a circle, for Ajv to follow, so payloads cannot be checked against it."
      : `Ajv cannot use this schema, so payloads cannot be checked against it: ${messageOf(error)}`;
  return { severity: "error", code: "cannot-validate", message };
}
