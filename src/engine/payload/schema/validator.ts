import type { ErrorObject, SchemaValidateFunction } from "ajv";
import { type JsonNode, pointerKeys } from "../../json/tree.ts";
import type { SchemaIndex } from "../../json-schema/schema-index.ts";
import { type Matcher, matcherFor } from "../../patterns/matcher.ts";
import type { Gap, Path } from "../finding.ts";
import { isRecord } from "../protobuf/messages.ts";
import { type Ajv, createAjv } from "./ajv.ts";
import { BLIND_KEYWORD, type BlindSpot, Translator } from "./translator.ts";
import { switchOnType } from "./type-switch.ts";
import type { Evaluator } from "./unevaluated.ts";

/** What one validation has met. */
interface Run {
  /** Whether a blind spot lets its value through. */
  passes: boolean;
  reached: { spot: BlindSpot; pointer: string }[];
  overflows: Set<string>;
  /** The answers of branches that were tried again, which nesting would otherwise multiply. */
  tried: Map<unknown, Map<unknown, boolean>>;
}

const newRun = (passes: boolean): Run => ({ passes, reached: [], overflows: new Set(), tried: new Map() });

/** Validates values against any schema of an index, each file in its own draft. */
export class Validator {
  readonly index: SchemaIndex;
  readonly translator: Translator;
  private readonly ajv: Ajv;
  private readonly patterns = new Map<string, Matcher>();
  private readonly chosen = new WeakMap<object, object>();
  private run = newRun(true);
  /** Where the value lies that a branch is being tried on again. */
  private retriedAt = "";

  constructor(index: SchemaIndex) {
    this.index = index;
    this.translator = new Translator(index);
    this.ajv = createAjv({
      evaluatorAt: (pointer) => this.evaluatorAt(pointer),
      schemaAt: (address) => this.translator.schemaAt(address),
      onOverflow: (text) => this.run.overflows.add(text),
    });
    switchOnType(this.ajv, this.chosen);
    const validate: SchemaValidateFunction = (numbers: number[], _value, _schema, context) => {
      const pointer = this.retriedAt + (context?.instancePath ?? "");
      for (const spot of numbers.flatMap((number) => this.translator.blindSpots[number] ?? []))
        this.run.reached.push({ spot, pointer });
      return this.run.passes;
    };
    this.ajv.addKeyword({ keyword: BLIND_KEYWORD, validate, errors: false });
  }

  /** Throws where Ajv cannot compile the schema or runs out of stack. */
  errors(schema: JsonNode, value: unknown, passes = true): ErrorObject[] {
    const validate = this.ajv.compile(this.translator.schemaAt(this.translator.addressOf(schema)));
    [this.run, this.retriedAt] = [newRun(passes), ""];
    return validate(value) ? [] : (validate.errors ?? []);
  }

  /** The errors, with the parts of the value that the schema could not speak for. */
  judge(schema: JsonNode, value: unknown): { errors: ErrorObject[]; gaps: Gap[] } {
    const errors = this.errors(schema, value);
    const { reached, overflows } = this.run;
    const isValidOtherwise = reached.length > 0 && this.errors(schema, value, false).length === 0;
    // A value that is valid whatever the blind spots say met them only in branches that it does not need.
    const gaps = (isValidOtherwise && errors.length === 0 ? [] : reached).map(
      ({ spot, pointer }): Gap => ({ path: pointerKeys(pointer), reason: spot.reason }),
    );
    for (const text of overflows)
      gaps.push({
        path: pathOf(text, value) ?? [],
        reason: "the string is too long for the schema's pattern",
      });
    return { errors: isValidOtherwise ? [] : errors, gaps };
  }

  /** For an object that has been validated as an expanded Any: the schema of the type that it names. */
  contentOf(value: object): JsonNode | undefined {
    const schema = "@type" in value ? this.chosen.get(value) : undefined;
    return schema && this.translator.nodes.get(schema);
  }

  private evaluatorAt(pointer: string): Evaluator {
    return {
      holds: (schema, value) => {
        const answers = this.run.tried.get(schema) ?? new Map<unknown, boolean>();
        this.run.tried.set(schema, answers);
        const outer = this.retriedAt;
        this.retriedAt += pointer;
        const answer =
          answers.get(value) ?? (isRecord(schema) ? this.ajv.compile(schema)(value) : schema === true);
        this.retriedAt = outer;
        answers.set(value, answer);
        return answer;
      },
      matches: (pattern, key) => {
        const compiled = this.patterns.get(pattern) ?? matcherFor(pattern);
        this.patterns.set(pattern, compiled);
        return compiled(key);
      },
      resolve: (address) => this.translator.schemaAt(address),
      isBlind: (schema) => BLIND_KEYWORD in schema,
    };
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
