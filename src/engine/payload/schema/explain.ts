import type { ErrorObject } from "ajv";
import { pointerKeys } from "../../json/tree.ts";
import { decodeKey } from "../../json-schema/addresses.ts";
import { didYouMean } from "../../text/suggest.ts";
import { expectedOneOf, likelyKey, listOf, show } from "../../text/words.ts";
import { type Finding, pathKey } from "../finding.ts";
import { ENOUGH_ERRORS } from "./ajv-patches.ts";
import { kindInWords, sentenceFor, suggestionFor, wanted } from "./sentences.ts";

/** An error, with the errors of each branch if it is a union's. */
interface Failure {
  error: ErrorObject;
  branches: Failure[][];
}

interface Fault {
  pointer: string;
  message: string;
  keyword: string;
  /** The key that is at fault or missing, in the object at `pointer`. */
  key?: string;
  /** For a oneof, or the two spellings of a field: all the keys that it is about. */
  alternatives?: string[];
  suggestion?: string;
}

export interface SchemaFinding extends Finding {
  /** Ajv's, or "presence" for a choice among keys, or "ambiguous" for a `oneOf` that matches twice. */
  keyword: string;
  /** The paths of the values that it is about, as `pathKey` writes them. */
  concerns: string[];
}

/** Says in words what one of Twinschema's own definitions wants, if the schema is part of one. */
export type FormWords = (schema: object, keyword: string) => string | undefined;

const MOST_FINDINGS = 200;

/** One sentence for each thing that is wrong, on the key or value that it is about. */
export function explainErrors(
  errors: readonly ErrorObject[],
  formWords: FormWords = () => undefined,
): SchemaFinding[] {
  const findings = new Map<string, SchemaFinding>();
  for (const failure of nest(errors).slice(0, MOST_FINDINGS)) {
    for (const fault of describe(failure, formWords)) {
      // A value of the wrong type fails its other keywords too, but once is enough.
      const identity = `${fault.pointer} ${fault.key} ${fault.keyword === "presence" && fault.message}`;
      if (!findings.has(identity)) findings.set(identity, findingOf(fault));
    }
  }
  return [...findings.values()];
}

function findingOf({ pointer, message, keyword, key, alternatives, suggestion }: Fault): SchemaFinding {
  const parent = pointerKeys(pointer);
  const path = key === undefined ? parent : [...parent, key];
  const concerns = alternatives?.map((other) => pathKey([...parent, other])) ?? [pathKey(path)];
  const code = keyword === "format" ? "format" : "invalid-value";
  return {
    severity: "error",
    code,
    message,
    path,
    isOnKey: key !== undefined,
    suggestion,
    keyword,
    concerns,
  };
}

/** Whether there may be more wrong than `explainErrors` says. */
export function isCutShort(errors: readonly ErrorObject[]): boolean {
  return (
    errors.length >= ENOUGH_ERRORS || (errors.length > MOST_FINDINGS && countErrors(errors) > MOST_FINDINGS)
  );
}

/** How many things are wrong, counting a failed union as one. */
export function countErrors(errors: readonly ErrorObject[]): number {
  return nest(errors).length;
}

function nest(errors: readonly ErrorObject[]): Failure[] {
  const failures: Failure[] = [];
  let keyError: ErrorObject | undefined;
  for (let at = errors.length - 1; at >= 0; at--) {
    const error = errors[at];
    if (error?.keyword === "propertyNames") keyError = error;
    if (!error || error.keyword === "if" || error === keyError) continue;
    // Ajv forgets that it is checking a key once it follows a $ref.
    if (error.instancePath === keyError?.instancePath && error.data === keyError.params.propertyName)
      error.propertyName = keyError.params.propertyName;
    const marks: number[] = error.params.marks ?? [];
    const offset = at - (marks.at(-1) ?? 0);
    failures.push({
      error,
      branches: marks
        .slice(1)
        .map((end, index) => nest(errors.slice(offset + (marks[index] ?? 0), offset + end))),
    });
    if (marks.length > 0) at = offset + (marks[0] ?? 0);
  }
  return failures.reverse();
}

function describe({ error, branches }: Failure, formWords: FormWords): Fault[] {
  const { keyword, params, instancePath: pointer, parentSchema, propertyName: key } = error;
  const form = parentSchema && formWords(parentSchema, keyword);
  if (form) return [{ pointer, key, keyword, message: `Expected ${form}.` }];
  const stray: string | undefined =
    keyword === "unevaluatedProperties" ? params.rest : params.additionalProperty;
  if (stray !== undefined) {
    const suggestion = likelyKey(stray, Object.keys(parentSchema?.properties ?? {}));
    return [
      {
        pointer,
        keyword,
        key: stray,
        suggestion,
        message: `The key ${show(stray)} is not allowed here.${didYouMean(suggestion)}`,
      },
    ];
  }
  const presence = describePresence(error) ?? describeClash(error);
  if (presence) return [presence];
  if (keyword === "anyOf" || keyword === "oneOf") return describeUnion({ error, branches }, formWords);
  return [
    {
      pointer,
      key: params.missingProperty ?? params.rest ?? key,
      keyword,
      message: sentenceFor(error),
      suggestion: keyword === "enum" || keyword === "const" ? suggestionFor([error]) : undefined,
    },
  ];
}

/** The keys of a schema that only says which keys must be there. */
function keysTested(schema: unknown): string[] | undefined {
  if (typeof schema !== "object" || schema === null || "type" in schema) return undefined;
  if ("required" in schema && Array.isArray(schema.required))
    return "not" in schema || "$ref" in schema ? undefined : schema.required;
  const parts = Array.isArray(schema)
    ? schema
    : "not" in schema
      ? [schema.not]
      : "anyOf" in schema && Array.isArray(schema.anyOf)
        ? schema.anyOf
        : [];
  const lists = parts.map(keysTested);
  return lists.length > 0 && lists.every((keys) => keys !== undefined)
    ? [...new Set(lists.flat())]
    : undefined;
}

/** A oneof, or two spellings of one field. */
function describePresence({ keyword, schema, data, instancePath: pointer }: ErrorObject): Fault | undefined {
  const keys = ["oneOf", "anyOf", "not"].includes(keyword) ? keysTested(schema) : undefined;
  if (!keys || typeof data !== "object" || data === null) return undefined;
  const present = Object.entries(data)
    .filter(([key, value]) => keys.includes(key) && (value !== null || keyword === "not"))
    .map(([key]) => key);
  const finding = { pointer, keyword: "presence", key: present.at(-1), alternatives: keys };
  if (keyword === "not" && present.length === 1)
    return { ...finding, message: `The key ${show(present[0])} is not allowed here.` };
  if (present.length > 1 && keyword !== "anyOf")
    return { ...finding, message: `Only one of ${listOf(present.map(show), "and")} can be set.` };
  return present.length === 0
    ? { ...finding, message: `One of ${listOf(keys.map(show), "or")} must be set.` }
    : undefined;
}

/** A key that another key rules out, through `dependencies`. */
function describeClash({ keyword, schemaPath, instancePath }: ErrorObject): Fault | undefined {
  const cause =
    /\/dependen(?:cies|tSchemas)\/([^/]*)(?:\/allOf\/\d+|\/else)*\/properties\/[^/]*\/false schema$/.exec(
      schemaPath,
    )?.[1];
  if (keyword !== "false schema" || cause === undefined) return undefined;
  const [key = "", other = ""] = [pointerKeys(instancePath).at(-1), pointerKeys(`/${decodeKey(cause)}`)[0]];
  const beside = other === key ? "another key that is here" : show(other);
  const pointer = instancePath.slice(0, instancePath.lastIndexOf("/"));
  return {
    pointer,
    key,
    keyword: "presence",
    alternatives: [key, other],
    message: `The key ${show(key)} cannot be set beside ${beside}.`,
  };
}

function describeUnion({ error, branches }: Failure, formWords: FormWords): Fault[] {
  const { instancePath: pointer, keyword, data, propertyName: key } = error;
  if (branches.some((branch) => branch.length === 0))
    return [
      {
        pointer,
        key,
        keyword: "ambiguous",
        message: "This matches more than one of the alternatives, but must match exactly one.",
      },
    ];
  const mismatchesOf = (branch: readonly Failure[]): ErrorObject[] | undefined => {
    const here = branch.filter((failure) => failure.error.instancePath === pointer);
    const plain = ["enum", "const", "type"]
      .map((name) => here.find((failure) => failure.error.keyword === name))
      .find(Boolean);
    if (plain) return [plain.error];
    const inner = here.find((failure) => failure.branches.length > 0)?.branches.map(mismatchesOf);
    return inner?.every((errors) => errors !== undefined) ? inner.flat() : undefined;
  };
  const mismatches = branches.map(mismatchesOf);
  const fitting = branches.filter((_, index) => !mismatches[index]);
  if (fitting.length === 0) {
    const errors = mismatches.flatMap((found) => found ?? []);
    const suggestion = suggestionFor(errors);
    const forms = errors.flatMap((found) => {
      const form = found.parentSchema && formWords(found.parentSchema, found.keyword);
      return form ? [form] : wanted(found);
    });
    const choices = [...new Set(forms)];
    const actual = errors.every((found) => found.keyword === "type")
      ? `, but this is ${kindInWords(data)}`
      : "";
    return [
      {
        pointer,
        key,
        keyword,
        suggestion,
        message: actual ? `Expected ${listOf(choices, "or")}${actual}.` : expectedOneOf(choices, suggestion),
      },
    ];
  }
  // A wrong tag or a missing key shows that the branch was not the one meant.
  const distance = (branch: readonly Failure[]) =>
    branch.reduce(
      (sum, { error: found }) =>
        sum + (["const", "enum"].includes(found.keyword) ? 3 : found.instancePath === pointer ? 2 : 1),
      0,
    );
  const [closest = [], next] = fitting.toSorted((a, b) => distance(a) - distance(b));
  const findings = closest.flatMap((failure) => describe(failure, formWords));
  if (!next) return findings;
  return findings.slice(0, 1).map((finding) => ({
    ...finding,
    message: `No alternative matches; in the closest one, ${finding.message.charAt(0).toLowerCase()}${finding.message.slice(1)}`,
  }));
}
