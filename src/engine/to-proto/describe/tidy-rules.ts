import type { Rule } from "../names/plan.ts";

/** The same rules as `buf lint` wants them: equal bounds are one rule, and `const` or `in` leaves no room for others. */
export function tidyRules(rules: readonly Rule[]): Rule[] {
  const values = new Map(rules);
  const merged = rules.flatMap(([path, value]): Rule[] => {
    const [, group = "", name = ""] = /^(.*\.)(\w+)$/.exec(path) ?? [];
    const isEqual = (low: string, high: string) =>
      (name === low || name === high) && values.get(group + low) === values.get(group + high);
    if (isEqual("min_len", "max_len")) return name === "min_len" ? [[`${group}len`, value]] : [];
    if (isEqual("gte", "lte") && !values.has(`${group}const`))
      return name === "gte" ? [[`${group}const`, value]] : [];
    return [[path, value]];
  });
  const listing = (path: string) =>
    ["const", "in"]
      .map((name) => path.replace(/\w+$/, name))
      .find((other) => merged.some(([one]) => one === other));
  return merged.filter(([path]) => !path.includes(".") || (listing(path) ?? path) === path);
}
