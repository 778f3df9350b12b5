import { isList } from "../../proto/features.ts";
import type { Field, Message } from "../../proto/model.ts";
import { fieldsByKey } from "../../proto/names.ts";
import { hasOwnJson } from "../../proto/well-known.ts";
import { type Finding, type Path, pathKey, valueAt } from "../finding.ts";
import { type Judges, judge } from "../judge.ts";
import { type Patch, patched } from "../patched.ts";
import type { KeyOf } from "../protobuf/faults.ts";
import { isRecord } from "../protobuf/messages.ts";
import type { Spelling } from "../spelling.ts";
import { type Position, valuesFromRules } from "./from-rules.ts";

export interface Attempt {
  value: unknown;
  complaints: Finding[];
  /** What is mended first: the values that protobuf rejects, which hide their rules, or else the schema's verdict. */
  obstacles: number;
}

export interface SampleJudges extends Judges {
  spelling: Spelling;
  /** Set where the schema was made from the message, so that protobuf must parse a sample too. */
  sharesJson: boolean;
}

const MOST_TRIALS = 1500;

/** A sample made from the schema knows nothing of the rules that have no keyword. This changes one value at a time until they hold. */
export function repair(sample: unknown, setting: SampleJudges): Attempt {
  let best = attempt(sample, setting);
  const message = setting.codec?.message;
  const tried = new Set<string>();
  let trials = 0;
  while (message && trials < MOST_TRIALS) {
    const complaint = best.complaints.find((one) => !tried.has(pathKey(one.path) + one.message));
    if (!complaint) break;
    tried.add(pathKey(complaint.path) + complaint.message);
    for (const patches of changesFor(complaint, best.value, message, setting.spelling.keyOf)) {
      if (++trials > MOST_TRIALS) break;
      const trial = attempt(patched(best.value, patches), setting);
      if (!isBetter(trial, best)) continue;
      best = trial;
      tried.clear();
      break;
    }
  }
  return best;
}

function attempt(value: unknown, setting: SampleJudges): Attempt {
  const { isValid, findings, parsed, rules } = judge(value, setting);
  const failures = (rules?.faults.length ? rules.gaps : []).map(
    ({ path, reason }): Finding => ({ severity: "warning", code: "incomplete", message: reason, path }),
  );
  const wanted = findings.filter(({ code }) => setting.sharesJson || code !== "protobuf-rejects");
  const obstacles = setting.isProtoJson ? (parsed?.faults.length ?? 0) : Number(!isValid);
  return { value, complaints: [...wanted, ...failures], obstacles };
}

const isBetter = (trial: Attempt, best: Attempt) =>
  (trial.obstacles - best.obstacles || trial.complaints.length - best.complaints.length) < 0;

/** A field's value, or one item or key of it, that a path leads to. */
interface Spot {
  field: Field;
  position: Position;
  path: Path;
}

/** Each way to change a sample that might settle a complaint: the value itself first, then what holds it. */
function* changesFor(
  { path, isOnKey }: Finding,
  sample: unknown,
  message: Message,
  keyOf: KeyOf,
): Generator<Patch[]> {
  const spots = spotsAlong(path, message);
  const last = spots.at(-1);
  if (last && isOnKey && last.field.mapKey && last.position === "item") {
    const value = valueAt(sample, last.path);
    for (const key of valuesFromRules(last.field, "key"))
      yield [
        [last.path, undefined],
        [[...last.path.slice(0, -1), `${key}`], value],
      ];
  } else if (last) yield* replacements(last, sample);
  // A rule on a whole message can be about any of its fields.
  const whole = last ? last.field.type : message;
  if (
    typeof whole === "object" &&
    whole.kind === "message" &&
    !hasOwnJson(whole) &&
    isRecord(valueAt(sample, path))
  ) {
    for (const field of whole.fields)
      yield* replacements({ field, position: "whole", path: [...path, keyOf(field)] }, sample);
    for (const field of whole.fields) yield [[[...path, keyOf(field)], undefined]];
  }
  for (const spot of spots.toReversed()) if (spot.position === "whole") yield [[spot.path, undefined]];
}

function* replacements({ field, position, path }: Spot, sample: unknown): Generator<Patch[]> {
  if (position === "item" || !(isList(field) || field.mapKey)) {
    for (const value of valuesFromRules(field, position)) yield [[path, value]];
    return;
  }
  const present = valueAt(sample, path);
  const items = [...new Set([...Object.values(Object(present)), ...valuesFromRules(field, "item")])];
  const keys = [...new Set([...Object.keys(Object(present)), ...valuesFromRules(field, "key")])];
  for (const count of [1, 2, 3, 4, 5]) {
    for (const list of [items.slice(0, count), Array.from({ length: count }, () => items[0])])
      yield [
        [path, field.mapKey ? Object.fromEntries(list.map((item, index) => [`${keys[index]}`, item])) : list],
      ];
  }
  if (!field.mapKey) for (const item of items) yield [[path, [item]]];
}

function spotsAlong(path: Path, root: Message): Spot[] {
  const spots: Spot[] = [];
  let message: Field["type"] = root;
  for (
    let at = 0;
    at < path.length && typeof message === "object" && message.kind === "message" && !hasOwnJson(message);
  ) {
    const field: Field | undefined = fieldsByKey(message).get(path[at++] ?? "");
    if (!field) break;
    spots.push({ field, position: "whole", path: path.slice(0, at) });
    if ((isList(field) || field.mapKey) && at < path.length)
      spots.push({ field, position: "item", path: path.slice(0, ++at) });
    message = field.type;
  }
  return spots;
}
