import { isLabelled } from "../describe/comment-forms.ts";
import {
  allTypes,
  type Plan,
  type PlannedField,
  type PlannedType,
  type PlannedValue,
} from "../names/plan.ts";
import type { Conversion } from "../read/conversion.ts";
import { membersOf, type Written } from "./table.ts";

type Declared = PlannedType | PlannedField | PlannedValue;

const RULE = /^\(buf\.validate\.\w+\)\.(?!.*\bcel)(.*)/;

/**
 * Says what the previous .proto had and the output has not. What Twinschema never writes was written by hand, and gets
 * a warning. What may as well have left the schema gets a note.
 */
export function sayWhatIsDropped({ top }: Plan, conversion: Conversion): void {
  const { previous, options } = conversion;
  if (previous.isEmpty) return;
  const kept = new Set<Written | undefined>();
  for (const type of allTypes(top)) {
    kept.add(type.shape.old);
    for (const member of type.kind === "message" ? type.fields : type.values) kept.add(member.shape?.old);
    if (!type.keepsNameOf || (type.kind === "message" && type.shape.isShell)) continue;
    compare(type.keepsNameOf, type, conversion);
    for (const { shape, oneof } of type.kind === "message" ? type.fields : [])
      if (shape.old?.oneof && !oneof)
        conversion.warn(
          "left-out",
          `The oneof ${shape.old.oneof} is left out, since the schema has these as plain properties.`,
          shape.old.place,
        );
    for (const member of type.kind === "message" ? type.fields : type.values)
      if (member.shape?.old) compare(member.shape.old, member, conversion);
  }
  for (const type of previous.types.filter(({ parent }) => !parent || kept.has(parent))) {
    const members = membersOf(type).filter(({ number }) => number !== 0);
    for (const { place } of (kept.has(type) ? members : [type]).filter((one) => !kept.has(one)))
      conversion.note(
        "left-out",
        "The schema does not have this, so it is left out. If it was added by hand, add it to the schema.",
        place,
      );
  }
  for (const place of previous.files.flatMap(({ extensions }) => extensions))
    conversion.warn("left-out", "This extension is left out. Declare it in a file of your own.", place);
  if (previous.rpcs.some(({ bindings }) => bindings.length > 0) && !options.services) {
    const message =
      "The services of the previous .proto are left out. Turn on services, or keep them in a file of your own.";
    conversion.warn("left-out", message, { file: previous.files[0]?.path ?? "" });
  }
}

function rulesOn(now: Declared): string[] {
  if ("rules" in now) return now.rules.map(([path]) => path);
  if (!("fields" in now)) return [];
  return [
    ...(now.requiresMember ? ["required"] : []),
    ...(now.exactlyOneOf ? ["oneof.fields", "oneof.required"] : []),
  ];
}

function compare(old: Written, now: Declared, conversion: Conversion): void {
  const { place } = old;
  for (const path of old.optionPaths) {
    const rule = RULE.exec(path)?.[1];
    if (path === "json_name" || path === "allow_alias" || (path === "deprecated" && now.deprecated)) continue;
    if (rule === undefined) {
      const message = `The option ${path} is left out, since the output is made from the schema alone. Add it again if you need it.`;
      conversion.warn("left-out", message, place);
    } else if (!conversion.options.rules)
      conversion.warn(
        "left-out",
        "These buf.validate rules are left out. Turn on rules to get those that the schema calls for.",
        place,
      );
    else if (!rulesOn(now).includes(rule))
      conversion.note(
        "left-out",
        `The schema does not call for the rule ${rule} here, so it is left out.`,
        place,
      );
  }
  const advice = "is left out. To keep it, put it into the schema's description.";
  if (old.hasOtherComments) conversion.warn("left-out", `A comment beside this declaration ${advice}`, place);
  const [before, after] = [bare(old.description), bare(now.comment.join())];
  if (after.includes(before)) return;
  // A comment that only differs is most likely a description that was rewritten.
  const say = now.comment.every(isLabelled) ? "warn" : "note";
  conversion[say]("left-out", `The schema does not have this declaration's comment, so it ${advice}`, place);
}

/** A comment is wrapped, and keeps no control characters. */
const bare = (text: string) => text.replace(/[^\p{L}\p{N}]/gu, "");
