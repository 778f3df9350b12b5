import type { Message } from "../../proto/model.ts";
import type { Gap, Path } from "../finding.ts";
import { type Patch, patched } from "../patched.ts";
import type { Fault } from "./faults.ts";

/** A bare number as it was written, which a double may not hold. */
export type NumberText = (path: Path) => string | undefined;

/** Checks the value at the current path. False means that it cannot stand there at all. */
export type Check = (value: unknown) => boolean;

export type Parsed = Pick<ParseRun, "faults" | "isCut" | "gaps" | "dropped" | "anys" | "json">;

/** The limit of the parsers for C++, Java, Python and JavaScript. */
export const DEEPEST = 100;
const MOST_FAULTS = 200;

/** Where the parser is in one payload, and what it has found there. */
export class ParseRun {
  readonly faults: Fault[] = [];
  /** Set when there are too many faults to list them all. */
  isCut = false;
  /** The values whose types are not loaded. */
  readonly gaps: Gap[] = [];
  /** The fields that `json` lacks because of a fault. */
  readonly dropped: Path[] = [];
  /** Each Any that names a type, with that type if it is loaded. */
  readonly anys: { path: Path; content?: Message }[] = [];
  readonly path: (string | number)[] = [];
  readonly numberText?: NumberText;
  private payload: unknown;
  private readonly patches: Patch[] = [];
  private readonly counts = { keys: 0, values: 0 };
  private depth = 0;

  constructor(payload?: unknown, numberText?: NumberText) {
    this.payload = payload;
    this.numberText = numberText;
  }

  /** The payload without its faults and gaps, and with each value in a spelling that every runtime reads. */
  json(): unknown {
    if (this.patches.length > 0) this.payload = patched(this.payload, this.patches.splice(0));
    return this.payload;
  }

  here(...steps: Path): Path {
    return [...this.path.map(String), ...steps];
  }

  /** Unknown keys have a cap of their own, so that they hide no bad value. */
  reject(given: string | (Pick<Fault, "reason"> & Partial<Fault>)): false {
    const fault = typeof given === "string" ? { reason: given } : given;
    if (++this.counts[fault.isUnknownKey ? "keys" : "values"] > MOST_FAULTS) this.isCut = true;
    else this.faults.push({ path: this.here(), ...fault });
    return false;
  }

  replace(value: unknown, ...steps: Path): true {
    this.patches.push([this.here(...steps), value]);
    return true;
  }

  /** The key stays, so that it can still be told how the field was spelt. */
  drop(): void {
    this.replace(null);
    this.dropped.push(this.here());
  }

  at(step: string | number, check: Check, value: unknown): boolean {
    this.path.push(step);
    const isSound = check(value);
    this.path.pop();
    return isSound;
  }

  nested(check: Check, value: unknown): boolean {
    if (this.depth > DEEPEST)
      return this.reject(`It nests more than the ${DEEPEST} levels that most parsers take.`);
    this.depth++;
    const isSound = check(value);
    this.depth--;
    return isSound;
  }
}
