import type { Scope } from "./plan.ts";

// protoc accepts all of these names, and then writes C++ that does not compile. It mends C++'s keywords and NULL itself.

/** The macros of g++ and glibc that a schema may well use as words. Generated code includes their headers. */
const MACROS = new RegExp(
  `^(${`linux unix errno W?EOF BUFSIZ (BIG|LITTLE|PDP)_ENDIAN BYTE_ORDER EXIT_(SUCCESS|FAILURE) TIME_UTC
  (U?(CHAR|SHRT|INT|INT8|INT16|INT32|INT64|LONG))_(MAX|WIDTH) (CHAR|SHRT|INT|INT8|INT16|INT32|INT64|LONG)_MIN
  (BOOL|FILENAME|HOST_NAME|LINE|NAME|PATH|RAND|SIZE|TMP)_MAX SIZE_WIDTH MAX_INPUT SEEK_(SET|CUR|END|DATA|HOLE)
  CLOCK_(REALTIME|MONOTONIC|BOOTTIME|TAI) SCHED_(BATCH|DEADLINE|FIFO|IDLE|ISO|OTHER|RR) MOD_(OFFSET|STATUS|FREQUENCY)
  CLONE_(FILES|FS|IO|PARENT|THREAD|VM|NEW(CGROUP|IPC|NET|NS|PID|TIME|USER|UTS))
  LC_(ALL|COLLATE|CTYPE|MESSAGES|MONETARY|NUMERIC|TIME)
  E(2BIG|ACCES|ADDRINUSE|ADDRNOTAVAIL|AGAIN|ALREADY|BADF|BADMSG|BUSY|CANCELED|CHILD|CONN(ABORTED|REFUSED|RESET))
  E(DEADLK|DOM|EXIST|FAULT|FBIG|HOST(DOWN|UNREACH)|INPROGRESS|INTR|INVAL|IO|ISCONN|ISDIR|LOOP|MFILE|MSGSIZE)
  E(NAMETOOLONG|NET(DOWN|RESET|UNREACH)|NFILE|NO(BUFS|DATA|DEV|ENT|EXEC|MEM|SPC|SYS|TCONN|TDIR|TEMPTY|TSUP|TTY))
  E(NXIO|OPNOTSUPP|OVERFLOW|PERM|PIPE|PROTO|RANGE|ROFS|SPIPE|SRCH|STALE|TIME|TIMEDOUT|WOULDBLOCK|XDEV)`
    .split(/\s+/)
    .join("|")})$`,
);
/** These macros take arguments, so they spoil a getter but not a constant. */
const CALLED_MACROS = /^(alloca|assert|offsetof)$/;
const OWN_GETTERS = /^(descriptor|(internal_)?default_instance)$/;
const ONEOF_METHODS = /^((has|clear)_kind|kind_case)$/;
/** What else a message's class declares or uses. The values of a nested enum become its members too. */
const OWN_MEMBERS =
  /^(New|Clear|Swap|(Copy|Merge)From|IsInitialized|Get(Descriptor|Metadata|Reflection)|size_t|u?int(8|32|64)_t)$/;

export function suitsCppField(name: string, isMember: boolean): boolean {
  const spoilers = [MACROS, CALLED_MACROS, OWN_GETTERS, ...(isMember ? [ONEOF_METHODS] : [])];
  return !spoilers.some((names) => names.test(name.toLowerCase()));
}

/**
 * The accessor of a field that another field's getter cannot stand beside. `clear_`, `set_`, `add_`, `mutable_` and
 * `release_` are not const as a getter is, so C++ takes those for overloads.
 */
export function constAccessorOf(
  name: string,
  isCollection: boolean,
  hasPresence: boolean,
): string | undefined {
  if (isCollection) return `${name}_size`;
  return hasPresence ? `has_${name}` : undefined;
}

/** A type is a class with these members, and a nested one is a member of its message too. */
export const suitsCppType = (name: string) => !MACROS.test(name) && !OWN_MEMBERS.test(name);

export function suitsCppValue(name: string, enumName: string, scope: Scope): boolean {
  if (MACROS.test(name) || ["MIN", "MAX", "ARRAYSIZE"].some((end) => name === `${enumName}_${end}`))
    return false;
  if (!scope.outer) return true;
  // The class of a nested message is called `Outer_Inner`.
  return (
    name !== scope.path.join("_") &&
    !isAccessor(name, scope) &&
    !OWN_MEMBERS.test(name) &&
    !OWN_GETTERS.test(name)
  );
}

/** Whether a field of this scope's message may have an accessor of this name. A constant cannot overload one. */
function isAccessor(name: string, scope: Scope): boolean {
  const ofAnyField = /^(?:has|clear|set|mutable|release)_(.+)/.exec(name)?.[1];
  if (ofAnyField) return scope.has(ofAnyField);
  const ofCollection = name.replace(/^add_|_size$/, "");
  if (ofCollection === name || !scope.has(ofCollection)) return false;
  const message = scope.outer?.types.find((type) => type.name === scope.path.at(-1));
  const fields = message?.kind === "message" ? message.shape.fields : [];
  return fields.some((field) => field.name === ofCollection && (field.isList || field.mapKey));
}
