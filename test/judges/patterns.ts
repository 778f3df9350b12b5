import { spawnSync } from "node:child_process";
import { RE2JS } from "re2js";

export const hasPython = spawnSync("python3", ["--version"]).status === 0;

const SCRIPT = `
import json, re, sys
def verdicts(pattern, texts):
    try: compiled = re.compile(pattern)
    except (re.error, RecursionError): return None
    return [bool(compiled.search(text)) for text in texts]
patterns, texts = json.load(sys.stdin.buffer)
print(json.dumps([verdicts(pattern, texts) for pattern in patterns]))`;

const judgeBy = (compile) => (patterns, texts) =>
  patterns.map((pattern) => {
    try {
      const matches = compile(pattern);
      return texts.map(matches);
    } catch {
      return null;
    }
  });

// For each pattern, each judge gives its verdicts on the texts, or null if it does not compile.
export const inJavaScript = judgeBy((pattern) => {
  const compiled = new RegExp(pattern, "u");
  return (text) => compiled.test(text);
});

export const inGo = judgeBy((pattern) => {
  const compiled = RE2JS.compile(pattern);
  return (text) => compiled.matcher(text).find();
});

export function inPython(patterns, texts) {
  const input = JSON.stringify([patterns, texts]);
  return JSON.parse(spawnSync("python3", ["-c", SCRIPT], { input, encoding: "utf8" }).stdout);
}

export function refusedBy(judge, patterns) {
  const verdicts = judge(patterns, []);
  return patterns.filter((_, index) => verdicts[index] === null);
}

export function patternsIn(schema) {
  if (typeof schema !== "object" || schema === null) return [];
  return Object.entries(schema).flatMap(([key, value]) =>
    key === "pattern" && typeof value === "string" ? value : patternsIn(value),
  );
}
