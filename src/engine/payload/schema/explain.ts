import type { ErrorObject } from "ajv";
import type { Diagnostic, Span } from "../../diagnostic.ts";
import { child, headOf, type JsonNode, pointerKeys } from "../../json/tree.ts";
import { didYouMean, nearest } from "../../text/suggest.ts";
import { listOf, show } from "../words.ts";
import { kindInWords, sentenceFor, suggestionFor, wanted } from "./sentences.ts";

/** An error, with the errors of each branch if it is a union's. */
interface Failure {
  error: ErrorObject;
  branches: Failure[][];
}

interface Finding {
  path: string;
  message: string;
  keyword: string;
  /** The key that is at fault, in the object at `path`. */
  key?: string;
  suggestion?: string;
}

/** Says in words what one of Twinschema's own definitions wants, if the schema is part of one. */
export type FormWords = (schema: object) => string | undefined;

const MOST_FINDINGS = 200;

/** One sentence for each thing that is wrong, on the key or value that it is about. */
export function explainErrors(
  errors: readonly ErrorObject[],
  root: JsonNode,
  file: string,
  formWords: FormWords = () => undefined,
): Diagnostic[] {
  const seen = new Set<string>();
  return nest(errors)
    .slice(0, MOST_FINDINGS)
    .flatMap((failure) => describe(failure, formWords))
    .flatMap(({ path, message, keyword, key, suggestion }) => {
      const span = locate(root, path, key);
      // A value of the wrong type fails its other keywords too, but once is enough.
      const identity =
        keyword === "required" || keyword === "presence" ? `${span.start} ${message}` : `${span.start}`;
      if (seen.has(identity)) return [];
      seen.add(identity);
      const fix =
        suggestion === undefined
          ? undefined
          : {
              kind: "edit" as const,
              title: `Change to ${suggestion}`,
              file,
              edits: [{ span, text: JSON.stringify(suggestion) }],
            };
      return [
        {
          severity: "error" as const,
          code: keyword === "format" ? "format" : "invalid-value",
          message,
          file,
          span,
          fix,
        },
      ];
    });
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

function locate(root: JsonNode, path: string, key: string | undefined): Span {
  let node = root;
  let keySpan: Span | undefined;
  for (const step of pointerKeys(path)) {
    keySpan = node.kind === "object" ? node.members.get(step)?.keySpan : undefined;
    node = child(node, step) ?? node;
  }
  const named = key !== undefined && node.kind === "object" ? node.members.get(key)?.keySpan : undefined;
  return named ?? (node.kind !== "scalar" || node.start === node.end ? keySpan : undefined) ?? headOf(node);
}

function describe({ error, branches }: Failure, formWords: FormWords): Finding[] {
  const { keyword, params, instancePath: path, parentSchema, propertyName: key } = error;
  const form = parentSchema && formWords(parentSchema);
  if (form) return [{ path, key, keyword, message: `Expected ${form}.` }];
  const stray: string | undefined = params.additionalProperty ?? params.unevaluatedProperty;
  if (stray !== undefined) {
    const suggestion = likelyKey(stray, Object.keys(parentSchema?.properties ?? {}));
    return [
      {
        path,
        keyword,
        key: stray,
        suggestion,
        message: `The key ${show(stray)} is not allowed here.${didYouMean(suggestion)}`,
      },
    ];
  }
  const presence = describePresence(error);
  if (presence) return [presence];
  if (keyword === "anyOf" || keyword === "oneOf") return describeUnion({ error, branches }, formWords);
  return [
    {
      path,
      key,
      keyword,
      message: sentenceFor(error),
      suggestion: keyword === "enum" || keyword === "const" ? suggestionFor([error]) : undefined,
    },
  ];
}

/** Another spelling of a key, or else a near miss. */
export function likelyKey(key: string, known: readonly string[]): string | undefined {
  const bare = (text: string) => text.replace(/[_-]/g, "").toLowerCase();
  return known.find((candidate) => bare(candidate) === bare(key)) ?? nearest(key, known);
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
function describePresence({ keyword, schema, data, instancePath: path }: ErrorObject): Finding | undefined {
  const keys = ["oneOf", "anyOf", "not"].includes(keyword) ? keysTested(schema) : undefined;
  if (!keys || typeof data !== "object" || data === null) return undefined;
  const present = Object.entries(data)
    .filter(([key, value]) => keys.includes(key) && (value !== null || keyword === "not"))
    .map(([key]) => key);
  const finding = { path, keyword: "presence", key: present.at(-1) };
  if (keyword === "not" && present.length === 1)
    return { ...finding, message: `The key ${show(present[0])} is not allowed here.` };
  if (present.length > 1 && keyword !== "anyOf")
    return { ...finding, message: `Only one of ${listOf(present.map(show), "and")} can be set.` };
  return present.length === 0
    ? { ...finding, message: `One of ${listOf(keys.map(show), "or")} must be set.` }
    : undefined;
}

function describeUnion({ error, branches }: Failure, formWords: FormWords): Finding[] {
  const { instancePath: path, keyword, data, propertyName: key } = error;
  if (branches.some((branch) => branch.length === 0))
    return [
      {
        path,
        key,
        keyword,
        message: "This matches more than one of the alternatives, but must match exactly one.",
      },
    ];
  const mismatchesOf = (branch: readonly Failure[]): ErrorObject[] | undefined => {
    const here = branch.filter((failure) => failure.error.instancePath === path);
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
    const choices = errors.flatMap((found) => {
      const form = found.parentSchema && formWords(found.parentSchema);
      return form ? [form] : wanted(found);
    });
    const actual = errors.every((found) => found.keyword === "type")
      ? `, but this is ${kindInWords(data)}`
      : "";
    return [
      {
        path,
        key,
        keyword,
        suggestion,
        message: `Expected ${listOf([...new Set(choices)], "or")}${actual}.${didYouMean(suggestion)}`,
      },
    ];
  }
  // A wrong tag or a missing key shows that the branch was not the one meant.
  const distance = (branch: readonly Failure[]) =>
    branch.reduce(
      (sum, { error: found }) =>
        sum + (["const", "enum"].includes(found.keyword) ? 3 : found.instancePath === path ? 2 : 1),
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
