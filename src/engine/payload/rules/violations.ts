import type { Violation } from "@bufbuild/protovalidate";
import { optionValues } from "../../proto/literal.ts";
import type { Field } from "../../proto/model.ts";
import { MESSAGE_OPTION } from "../../rules/in-force.ts";
import { type Finding, type Path, pathKey } from "../finding.ts";
import type { KeyOf } from "../protobuf/decode.ts";
import type { Part } from "../protobuf/parts.ts";

export interface RuleFinding extends Finding {
  /** The paths at which a schema would find the same, as `pathKey` writes them. */
  concerns: string[];
}

/** Places violations in a payload. */
export class ViolationPlacer {
  private readonly byPath: Map<string, Part>;
  private readonly keyOf: KeyOf;

  constructor(parts: readonly Part[], keyOf: KeyOf) {
    // An Any and its content share a path, and the content comes last.
    this.byPath = new Map(parts.map((part) => [pathKey(part.path), part]));
    this.keyOf = keyOf;
  }

  /** `start` is the path of the message that was validated. */
  place({ field: steps, message, ruleId, forKey }: Violation, start: Path): RuleFinding {
    let path = start;
    let concerned: string[] = [];
    let subject = "";
    for (const step of steps) {
      const part = this.byPath.get(pathKey(path));
      concerned = [];
      if (step.kind === "list_sub") path = [...path, `${step.index}`];
      else if (step.kind === "map_sub") path = [...path, this.mapKey(path, step.key)];
      else if (step.kind === "oneof") {
        concerned = this.spellings(
          path,
          step.fields.map(({ name }) => name),
        );
        subject = `oneof ${step.name}: `;
      } else {
        const field = part?.message.fields.find(({ number }) => number === step.number);
        concerned = this.spellings(path, [step.name]);
        path = [...path, (field && this.keyIn(part, field)) ?? step.name];
      }
    }
    if (ruleId === "message.oneof") concerned = this.spellings(path, this.oneofNames(path));
    return {
      severity: "error",
      code: "broken-rule",
      message: subject + message,
      path,
      isOnKey: forKey,
      concerns: [pathKey(path), pathKey([...path, "@type"]), ...concerned],
    };
  }

  /** A number may be written with zeros in front. */
  private mapKey(path: Path, key: string | number | bigint | boolean): string {
    const { entries = [] } = this.byPath.get(pathKey(path.slice(0, -1))) ?? {};
    const map = Object(entries.find((entry) => entry.key === path.at(-1))?.value);
    if (Object.hasOwn(map, `${key}`)) return `${key}`;
    return (
      Object.keys(map).find((written) => written.replace(/^(-?)0+(?=\d)/, "$1") === `${key}`) ?? `${key}`
    );
  }

  private keyIn(part: Part | undefined, field: Field): string {
    return part?.entries.find((entry) => entry.field === field)?.key ?? this.keyOf(field);
  }

  private spellings(path: Path, names: readonly string[]): string[] {
    const fields = this.byPath.get(pathKey(path))?.message.fields ?? [];
    return fields
      .filter(({ name }) => names.includes(name))
      .flatMap(({ name, jsonName }) => [pathKey([...path, name]), pathKey([...path, jsonName])]);
  }

  private oneofNames(path: Path): string[] {
    const { options } = this.byPath.get(pathKey(path))?.message ?? {};
    return optionValues(options, MESSAGE_OPTION, "oneof", "fields").flatMap((name) =>
      name.kind === "string" ? [name.value] : [],
    );
  }
}
