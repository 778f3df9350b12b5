import { afterEach, expect, test } from "vitest";
import { translateRe2 } from "../../../src/engine/patterns/from-re2.ts";
import { matcherFor } from "../../../src/engine/patterns/matcher.ts";
import { watchPatterns } from "../../../src/engine/patterns/running.ts";

afterEach(() => watchPatterns(undefined));

// JavaScript's own engine would not finish any of these in a lifetime.
test.each([
  { re2: "^([a-zA-Z0-9]+ ?)*$", good: "a b ".repeat(30), bad: `${"word".repeat(30)}!` },
  { re2: "(?i)^(a|A)*$", good: "aA".repeat(50), bad: `${"a".repeat(100)}!` },
  { re2: "(?m)^(\\w+\\s?)+$", good: `!\n${"a".repeat(100)}\n!`, bad: `${"a".repeat(100)}!` },
  { re2: `^${"a?".repeat(60)}a{60}$`, good: "a".repeat(60), bad: "a".repeat(59) },
  { re2: `${".*a".repeat(12)}b`, good: `${"a".repeat(2000)}b`, bad: "a".repeat(2000) },
])("$re2 gives its answer at once", ({ re2, good, bad }) => {
  const matches = matcherFor(translateRe2(re2));
  expect({ good: matches(good), bad: matches(bad) }).toEqual({ good: true, bad: false });
});

test("only a pattern that may run without end says that it is running", () => {
  const causes = [];
  watchPatterns((cause) => causes.push(cause));
  for (const pattern of ["^[a-z]+$", "^(a+)+$", "^(?!b)a+$"]) matcherFor(pattern)("a".repeat(100));
  expect(causes).toEqual([]);
  expect(matcherFor("^(?!b)(a+)+$")("a".repeat(100))).toBe(true);
  expect(causes).toEqual([expect.stringContaining('"^(?!b)(a+)+$" was still running'), ""]);
});
