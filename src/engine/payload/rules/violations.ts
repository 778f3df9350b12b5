import type { Violation } from "@bufbuild/protovalidate";
import { optionValues } from "../../proto/literal.ts";
import type { Field, Message } from "../../proto/model.ts";
import { MESSAGE_OPTION } from "../../rules/in-force.ts";
import { type Finding, type Path, pathKey, valueAt } from "../finding.ts";
import type { KeyOf } from "../protobuf/faults.ts";
import { keyIn } from "../protobuf/messages.ts";

export interface RuleFinding extends Finding {
  /** The paths at which a schema would find the same, as `pathKey` writes them. */
  concerns: string[];
}

/** Both keys of each of these fields of the message at a path. */
export function spellings(fields: readonly Field[], path: Path): string[] {
  return fields.flatMap(({ name, jsonName }) => [pathKey([...path, name]), pathKey([...path, jsonName])]);
}

/** Follows a violation's path through a payload, from the message that was validated. */
export function placeViolation(
  { field: steps, message: words, ruleId, forKey }: Violation,
  start: { message: Message; json: unknown; path: Path },
  keyOf: KeyOf,
): RuleFinding {
  let { json, path } = start;
  let message: Message | undefined = start.message;
  let concerned: string[] = [];
  let subject = "";
  const named = (names: readonly string[]) =>
    message?.fields.filter(({ name }) => names.includes(name)) ?? [];
  const enter = (key: string) => {
    [json, path] = [valueAt(json, [key]), [...path, key]];
  };
  for (const step of steps) {
    concerned = [];
    if (step.kind === "list_sub") enter(`${step.index}`);
    else if (step.kind === "map_sub") enter(writtenKey(Object(json), `${step.key}`));
    else if (step.kind === "oneof") {
      concerned = spellings(named(step.fields.map(({ name }) => name)), path);
      subject = `oneof ${step.name}: `;
    } else {
      const [field]: Field[] = named([step.name]);
      concerned = spellings(field ? [field] : [], path);
      enter(message && field ? (keyIn({ message, json: Object(json) }, field) ?? keyOf(field)) : step.name);
      message = typeof field?.type === "object" && field.type.kind === "message" ? field.type : undefined;
    }
  }
  if (ruleId === "message.oneof") concerned = spellings(named(oneofNames(message)), path);
  return {
    severity: "error",
    code: "broken-rule",
    message: subject + words,
    path,
    isOnKey: forKey,
    concerns: [pathKey(path), pathKey([...path, "@type"]), ...concerned],
  };
}

/** A number may be written with zeros in front. */
function writtenKey(map: object, key: string): string {
  if (Object.hasOwn(map, key)) return key;
  return Object.keys(map).find((written) => written.replace(/^(-?)0+(?=\d)/, "$1") === key) ?? key;
}

function oneofNames(message: Message | undefined): string[] {
  return optionValues(message?.options, MESSAGE_OPTION, "oneof", "fields").flatMap((name) =>
    name.kind === "string" ? [name.value] : [],
  );
}
