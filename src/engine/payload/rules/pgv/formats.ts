// The string formats of protoc-gen-validate. Its Go code leaves them to Go's net, net/mail and net/url,
// which take more than the RFCs that its README names, so these follow those parsers.

import { DOMAIN, IPV4, UUID_PATTERN } from "../../../patterns/addresses.ts";

const HOSTNAME = new RegExp(`^${DOMAIN}\\.?$`);
const DOTTED_QUAD = new RegExp(`^${IPV4}$`);
const UUID = new RegExp(UUID_PATTERN);

const isHostname = (text: string) => text.length <= 253 && HOSTNAME.test(text);
const isIpv4 = (text: string) => DOTTED_QUAD.test(text);

/** Eight groups, of which "::" stands for one or more, and an IPv4 address for the last two. There is no zone. */
function isIpv6(text: string): boolean {
  const end = text.slice(text.lastIndexOf(":") + 1);
  const halves = (isIpv4(end) ? `${text.slice(0, -end.length)}0:0` : text).split("::");
  const groups = halves.flatMap((half) => (half === "" ? [] : half.split(":")));
  const hasEight = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return hasEight && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

const isIp = (text: string) => isIpv4(text) || isIpv6(text);

const ATOM = String.raw`[^\0- \x7f()<>[\]:;@\\,".]+`;
const QUOTED = String.raw`"(?:[^"\\\0-\b\n-\x1f\x7f]|\\.)+"`;
const COMMENT = String.raw`\([^()]*\)[ \t]*`;
const ADDRESS = String.raw`(${ATOM}(?:\.${ATOM})*|${QUOTED})@[ \t]*([\w.-]+)`;
const NAME = String.raw`(?:[^\0-\b\n-\x1f\x7f()<>[\]:;@\\,"]|${QUOTED}|""|\([^()]*\))*`;
/** RFC 5322's mailbox: an address, alone or in angle brackets after a name. */
const MAILBOXES = [String.raw`^[ \t]*${ADDRESS}`, String.raw`^${NAME}<[ \t]*${ADDRESS}>`].map(
  (start) => new RegExp(String.raw`${start}[ \t]*(?:${COMMENT})*$`),
);

function isEmail(text: string): boolean {
  const [, written, domain = ""] = MAILBOXES.map((mailbox) => mailbox.exec(text)).find(Boolean) ?? [];
  if (written === undefined || written.includes("@") || domain.endsWith(".")) return false;
  const local = new TextEncoder().encode(written.replace(/^"|"$|\\(.)/g, "$1"));
  return local.length <= 64 && local.length + 1 + domain.length <= 254 && isHostname(domain);
}

const SCHEME = /^[a-z][a-z\d+.-]*:/i;
const BAD_ESCAPE = /%(?![\da-f]{2})/i;
const USER = /^[\w\-.~:!$&'()*+,;=%@]*$/;
/** In a host, only what is not ASCII may be escaped. */
const HOST = /^(?:[\w\-.~!$&'()*+,;=<>"\]\x80-\uffff]|%(?:[89a-f][\da-f]|25))*$/i;

function isHostAndPort(text: string): boolean {
  const host = text.replace(/:\d*$/, "");
  const bracketed = /^\[([^%]*)(?:%25.+)?\]$/.exec(host)?.[1];
  return bracketed === undefined ? HOST.test(host) : isIpv6(bracketed);
}

/** A space in a path is fine, and nothing in a query is looked at. */
function isUriReference(text: string): boolean {
  const [, rest = "", query = "", fragment = ""] = /^([^?#]*)([^#]*)(.*)$/s.exec(text) ?? [];
  if (/[^ -~\x80-\uffff]/.test(rest + query) || BAD_ESCAPE.test(fragment)) return false;
  const path = rest.replace(SCHEME, "");
  // What follows a scheme without a slash, as in mailto:, is taken as it is.
  if (!path.startsWith("/")) return path !== rest || !(/^[^/]*:/.test(path) || BAD_ESCAPE.test(path));
  const authority = /^\/\/([^/]*)/.exec(path)?.[1] ?? "";
  const at = authority.lastIndexOf("@");
  return (
    USER.test(authority.slice(0, at + 1)) && isHostAndPort(authority.slice(at + 1)) && !BAD_ESCAPE.test(path)
  );
}

/** By the name of the rule. */
export const FORMATS: Record<string, (text: string) => boolean> = {
  email: isEmail,
  hostname: isHostname,
  ip: isIp,
  ipv4: isIpv4,
  ipv6: isIpv6,
  address: (text) => isHostname(text) || isIp(text),
  uri: (text) => SCHEME.test(text) && isUriReference(text),
  uri_ref: isUriReference,
  uuid: (text) => UUID.test(text),
};
