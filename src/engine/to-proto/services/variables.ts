import type { Operation, Parameter } from "../read/operations.ts";

export const VARIABLE = /\{([^{}]+)\}/g;
/** These belong to the operators of URI templates, and to the constraints of routers, as in `{id:\d+}`. */
const OPERATOR = /[=+*:?#/;&,]/;

/** A variable of an operation's path. */
export interface Variable {
  /** What stands between its braces. */
  text: string;
  name: string;
  /** What it matches, in the grammar of `google.api.http`. Absent where that is not known. */
  segments?: string;
  parameter?: Parameter;
}

export function variablesOf({ path, parameters }: Operation): Variable[] {
  const declared = (names: readonly string[]) =>
    parameters.find(({ name, location }) => location === "path" && names.includes(name));
  return [...new Set(textsIn(path))].map((text) => {
    const spanning = spanningVariable(text);
    if (spanning) return { text, ...spanning, parameter: declared([text, spanning.name]) };
    const sameName = declared([text]);
    if (sameName || !OPERATOR.test(text)) return { text, name: text, segments: "*", parameter: sameName };
    const parameter = declared(text.split(OPERATOR));
    return { text, name: parameter?.name ?? text, parameter };
  });
}

export const textsIn = (path: string) => [...path.matchAll(VARIABLE)].map(([, text = ""]) => text);

/** The option's own `{name=books/*}`, and for the rest of a path AWS's `{name+}` and Google's `{+name}`. */
export function spanningVariable(text: string): { name: string; segments: string } | undefined {
  const [, name, segments = "**"] = /^([\w.-]+)(?:=(.+)|\+)$/.exec(text) ?? /^\+([\w.-]+)$/.exec(text) ?? [];
  return name === undefined ? undefined : { name, segments };
}
