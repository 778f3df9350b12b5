import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ruleSource } from "../../inputs/rule-cases.ts";
import { asFile, checkerOf, codesOf, convert, must, validatorOf } from "../../support/engine.ts";

// The package does not export the functions behind its rules.
const require = createRequire(import.meta.url);
const { isHostAndPort, isIpPrefix } = require(
  join(dirname(require.resolve("@bufbuild/protovalidate")), "lib.js"),
);

const groups = fc
  .array(fc.constantFrom("0", "0", "0", "1", "0000", "fF", "db8"), { maxLength: 8, size: "max" })
  .map((parts) => parts.join(":"));
const dotted = fc
  .array(fc.constantFrom("0", "0", "0", "9", "10", "199", "249", "255", "256", "01"), {
    minLength: 4,
    maxLength: 4,
  })
  .map((parts) => parts.join("."));
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(""));
const ipv6 = joined(
  groups,
  fc.constantFrom("::", "::", ":"),
  groups,
  fc.constantFrom("", "", ":"),
  fc.oneof(fc.constant(""), dotted),
);
const block = joined(
  fc.oneof(dotted, ipv6),
  fc.constantFrom("/0", "/8", "/32", "/33", "/128", "/129", "/08", ""),
);
const host = fc.oneof(
  dotted,
  fc.constantFrom("a", "a-b.example.com.", "1.a", "-a", "a..b", ""),
  joined(fc.constant("["), ipv6, fc.constantFrom("]", "%en0]", "%]\n]", "%]")),
);
const endpoint = joined(host, fc.constantFrom(":0", ":443", ":65535", ":65536", ":01", ""));
const TEXTS = fc.sample(fc.oneof(block, endpoint), { seed: 1, numRuns: 20_000 });

const prefix = (version, isStrict) => (text) => isIpPrefix.call(text, version, isStrict);

describe.each([
  ["ipv4_with_prefixlen", prefix(4, false), "::/0", undefined],
  ["ipv6_with_prefixlen", prefix(6, false), "::/129", "1:2:3:4::5:6:7:8/8"],
  ["ip_with_prefixlen", prefix(0, false), "10.0.0.1", "1:2:3:4::5:6:7:8/8"],
  ["ipv4_prefix", prefix(4, true), "10.0.0.0/33", "10.0.0.1/8"],
  ["ipv6_prefix", prefix(6, true), "10.0.0.0/8", "::1/8"],
  ["ip_prefix", prefix(0, true), "1::2::/8", "10.0.0.1/8"],
  ["host_and_port", (text) => isHostAndPort.call(text, true), "a:65536", "1.2.3:80"],
])("%s", (rule, accepts, malformed, subtle) => {
  const text = ruleSource(`string f = 1 [(buf.validate.field).string.${rule} = true];`);

  test("takes all that protovalidate does, and more only with a note", async () => {
    const validate = await validatorOf(text);
    const valid = TEXTS.filter(accepts);
    expect(valid.length).toBeGreaterThan(100);
    expect(valid.filter((f) => !validate({ f }))).toEqual([]);
    expect([validate({ f: malformed }), validate({})]).toEqual([false, false]);
    const isLoose = TEXTS.some((f) => validate({ f }) && !accepts(f));
    expect(codesOf(await convert(text))).toEqual(isLoose ? ["rule-not-stated"] : []);
  });

  test("gets a valid sample, and the rules' verdict finds what the pattern misses", async () => {
    const checker = await checkerOf(text);
    expect(accepts(JSON.parse(must(await checker.sample())).f)).toBe(true);
    if (subtle) expect((await checker.check(asFile({ f: subtle }))).rules.hold).toBe(false);
  });
});
