import type { ProtoOutput } from "../engine/index.ts";
import type { Reporter } from "./reporter.ts";

/** Finds the names that several outputs declare, for which protoc refuses them as a set. */
export class Declarations {
  private readonly firstOutputs = new Map<string, string>();
  private readonly repeated = new Set<string>();
  private example?: { name: string; outputs: string; schema: string };

  add({ model, name: output }: ProtoOutput, schema: string): void {
    for (const { package: prefix, messages, enums, services } of model.inputs) {
      // An enum's values are declared beside it.
      for (const declaration of [
        ...messages,
        ...enums,
        ...services,
        ...enums.flatMap(({ values }) => values),
      ]) {
        const name = prefix ? `${prefix}.${declaration.name}` : declaration.name;
        const first = this.firstOutputs.get(name);
        if (first === undefined) this.firstOutputs.set(name, output);
        else {
          this.repeated.add(name);
          this.example ??= { name, outputs: `${first} and ${output}`, schema };
        }
      }
    }
  }

  warnOfClashes(reporter: Reporter): void {
    if (!this.example) return;
    const { name, outputs, schema } = this.example;
    const more =
      this.repeated.size > 1 ? ` In all, ${this.repeated.size} names are declared more than once.` : "";
    const message = `${outputs} both declare ${name}, so protoc will not compile them together.${more} With --opt split=files each type is declared once and imported.`;
    reporter.report([{ severity: "warning", code: "declared-twice", message, file: schema }]);
  }
}
