import { hasPresence } from "../../proto/features.ts";
import type { Field, Message } from "../../proto/model.ts";
import { rulesOn, skipsNested } from "../../rules/in-force.ts";
import type { Path } from "../finding.ts";
import { keyIn, type MessageValue, messagesIn } from "../protobuf/messages.ts";
import type { Failure } from "./protovalidate.ts";
import type { Outcome } from "./rule-checker.ts";

const isEntered = (field: Field) => field.options.size === 0 || !skipsNested(rulesOn(field, "protovalidate"));

/** The messages that protovalidate's rules apply to: it goes neither into an Any nor past a field that says not to. */
export function ruledMessages(message: Message, json: unknown, path: Path = []): MessageValue[] {
  return messagesIn({ message, json, path }, isEntered);
}

/** A gap at each place where a payload reaches a rule that gives no answer. */
export function failuresReached(
  failures: readonly Failure[],
  findMessages: () => MessageValue[],
): Pick<Outcome, "gaps" | "faults"> {
  const messages = failures.length > 0 ? findMessages() : [];
  const reached = failures
    .map((failure) => ({ ...failure, paths: messages.flatMap((value) => pathsTo(failure, value)) }))
    .filter(({ paths }) => paths.length > 0);
  return {
    gaps: reached.flatMap(({ paths, reason }) => paths.map((path) => ({ path, reason }))),
    faults: reached.flatMap(({ diagnostic }) => diagnostic ?? []),
  };
}

/** CEL applies to a field without presence even when that is left out. */
function pathsTo({ owner, isCel }: Failure, value: MessageValue): Path[] {
  const { message, json, path } = value;
  if (!("number" in owner))
    return message === owner || message.oneofs.some((oneof) => oneof === owner) ? [path] : [];
  if (owner.parent !== message) return [];
  const key = keyIn(value, owner);
  const isSet = key !== undefined && json[key] !== null;
  return isSet || (isCel && !hasPresence(owner)) ? [[...path, key ?? owner.name]] : [];
}
