import { integerPattern } from "./integer-pattern.ts";

export const HEX = "[0-9a-fA-F]";
export const UUID_PATTERN = `^${HEX}{8}(?:-${HEX}{4}){3}-${HEX}{12}$`;
const LABEL = "[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?";
export const DOMAIN = `${LABEL}(?:\\.${LABEL})*`;

const upTo = (max: bigint) => `(?:${integerPattern(0n, max)})`;
export const IPV4 = `${upTo(255n)}(?:\\.${upTo(255n)}){3}`;
const GROUP = `${HEX}{1,4}`;
// protovalidate lets a colon end an address before "/" or "%", and does not count the groups around "::" before a dotted end.
const IPV6 = `(?:(?:${GROUP}:){6}(?:${GROUP}:${GROUP}:?|${IPV4})|(?:${GROUP}(?::${GROUP})*)?::(?:${GROUP}:)*(?:${GROUP}|${IPV4})?)`;
const IPV4_BLOCK = `${IPV4}/${upTo(32n)}`;
const IPV6_BLOCK = `${IPV6}/${upTo(128n)}`;

interface AddressForm {
  /** Takes all that protovalidate does. */
  pattern: string;
  sample: string;
  /** What the pattern does not check. */
  misses?: string;
}

const V4 = { pattern: `^${IPV4_BLOCK}$`, sample: "192.0.2.0/24" };
const V6 = { pattern: `^${IPV6_BLOCK}$`, sample: "2001:db8::/32" };
const EITHER = { pattern: `^(?:${IPV4_BLOCK}|${IPV6_BLOCK})$`, sample: V4.sample };
const GROUP_COUNT = "limits the groups of a shortened IPv6 address";
const HOST_BITS = "wants the host bits to be zero";

/** By the name of the rule. */
export const ADDRESS_FORMS: Record<string, AddressForm> = {
  ip_with_prefixlen: { ...EITHER, misses: GROUP_COUNT },
  ipv4_with_prefixlen: V4,
  ipv6_with_prefixlen: { ...V6, misses: GROUP_COUNT },
  ip_prefix: { ...EITHER, misses: HOST_BITS },
  ipv4_prefix: { ...V4, misses: HOST_BITS },
  ipv6_prefix: { ...V6, misses: HOST_BITS },
  host_and_port: {
    pattern: `^(?:${DOMAIN}\\.?|\\[${IPV6}(?:%[\\s\\S]+)?\\]):${upTo(65535n)}$`,
    sample: "api.example.com:443",
    misses: "limits a host's length and its numbers",
  },
};
