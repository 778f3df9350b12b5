import type { ErrorObject, SchemaValidateFunction } from "ajv";
import { type JsonNode, pointerKeys } from "../../json/tree.ts";
import type { Draft } from "../../json-schema/documents.ts";
import type { SchemaIndex } from "../../json-schema/schema-index.ts";
import type { Gap, Path } from "../finding.ts";
import { type Ajv, createAjv } from "./ajv.ts";
import { BLIND_KEYWORD, type BlindSpot, Translator } from "./translator.ts";

/** Validates values against any schema of an index, each file in its own draft. */
export class Validator {
  readonly index: SchemaIndex;
  readonly translator: Translator;
  private readonly ajv: Ajv;
  /** What the run in progress has met, and whether a blind spot lets its value through. */
  private run = {
    reached: [] as { spot: BlindSpot; pointer: string }[],
    overflows: new Set<string>(),
    passes: true,
  };

  /** `draft` is for the files that name none. */
  constructor(index: SchemaIndex, draft: Draft) {
    this.index = index;
    this.translator = new Translator(index, draft);
    this.ajv = createAjv({
      usesUnevaluated: this.translator.usesUnevaluated,
      onOverflow: (text) => this.run.overflows.add(text),
    });
    const validate: SchemaValidateFunction = (numbers: number[], value, _schema, context) => {
      const spots = numbers.flatMap((number) => this.translator.blindSpots[number] ?? []);
      const isList = Array.isArray(value) && value.length > 0;
      for (const spot of spots)
        if (isList || !spot.misjudgesLists)
          this.run.reached.push({ spot, pointer: context?.instancePath ?? "" });
      return this.run.passes;
    };
    this.ajv.addKeyword({ keyword: BLIND_KEYWORD, validate, errors: false });
  }

  /** Throws where Ajv cannot compile the schema or runs out of stack. */
  errors(schema: JsonNode, value: unknown, passes = true): ErrorObject[] {
    const validate = this.ajv.getSchema(
      this.translator.translate(schema, (translated, address) => this.ajv.addSchema(translated, address)),
    );
    this.run = { reached: [], overflows: new Set(), passes };
    return !validate || validate(value) ? [] : (validate.errors ?? []);
  }

  /** The errors, with the parts of the value that the schema could not speak for. */
  judge(schema: JsonNode, value: unknown): { errors: ErrorObject[]; gaps: Gap[] } {
    const errors = this.errors(schema, value);
    const { reached, overflows } = this.run;
    // A value that is valid whatever the blind spots say met them only in branches that it does not need.
    const isMoot =
      reached.length > 0 && errors.length === 0 && this.errors(schema, value, false).length === 0;
    const gaps = reached
      .filter(({ spot }) => spot.misjudgesLists || !isMoot)
      .map(({ spot, pointer }): Gap => ({ path: pointerKeys(pointer), reason: spot.reason }));
    for (const text of overflows)
      gaps.push({
        path: pathOf(text, value) ?? [],
        reason: "the string is too long for the schema's pattern",
      });
    return { errors, gaps };
  }
}

function pathOf(text: string, value: unknown): Path | undefined {
  if (typeof value !== "object" || value === null) return value === text ? [] : undefined;
  for (const [key, inner] of Object.entries(value)) {
    const rest = pathOf(text, inner);
    if (rest) return [key, ...rest];
  }
  return undefined;
}
