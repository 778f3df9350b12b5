import type { Mapping, Output } from "../output.ts";
import { definitionsKeyword, type Printed, printDefinition } from "./print.ts";
import type { Definition } from "./schema.ts";

const DIALECTS = {
  draft07: "http://json-schema.org/draft-07/schema#",
  latest: "https://json-schema.org/draft/2020-12/schema",
};
const INDENT = "    ";

/** Puts files together from definitions, each of which is printed once however many files hold it. */
export class Assembler {
  private readonly printed = new Map<Definition, Printed>();
  private readonly isDraft07: boolean;

  constructor(isDraft07: boolean) {
    this.isDraft07 = isDraft07;
  }

  /** A file with `root` in place and what it uses below; without a root, a bundle of `members`. */
  output(name: string, root: Definition | undefined, members: readonly Definition[] = []): Output {
    let reached: Definition[] | undefined;
    const all = () => {
      reached ??= this.reach(root ? [root] : members);
      return reached;
    };
    const definitions = () => all().slice(root ? 1 : 0);
    return {
      name,
      typeName: root?.type?.fullName,
      size: () =>
        all().reduce(
          (sum, definition) => sum + this.print(definition).text.length + definition.name.length + 10,
          80,
        ),
      text: () => this.write(root, definitions()),
      sourceMap: () => {
        const mappings: Mapping[] = [];
        this.write(root, definitions(), mappings);
        return mappings;
      },
    };
  }

  private print(definition: Definition): Printed {
    let printed = this.printed.get(definition);
    if (!printed) {
      printed = printDefinition(definition, INDENT, { isDraft07: this.isDraft07 });
      this.printed.set(definition, printed);
    }
    return printed;
  }

  /** The user's types in the order met, then the recurring forms. */
  private reach(starts: readonly Definition[]): Definition[] {
    const found = new Set(starts);
    for (const definition of found) {
      for (const used of this.print(definition).uses) found.add(used);
      for (const companion of definition.companions ?? []) found.add(companion);
    }
    const [types, forms]: [Definition[], Definition[]] = [[], []];
    for (const definition of found) (definition.type ? types : forms).push(definition);
    return types.concat(forms);
  }

  private write(
    root: Definition | undefined,
    definitions: readonly Definition[],
    mappings?: Mapping[],
  ): string {
    const style = { isDraft07: this.isDraft07, root, withMappings: mappings !== undefined };
    let text = `{\n  "$schema": "${this.isDraft07 ? DIALECTS.draft07 : DIALECTS.latest}"`;
    const append = (printed: Printed, part: string, shift: number, from: number) => {
      for (const { output, ...rest } of mappings ? printed.mappings : []) {
        const offset = text.length - shift;
        mappings?.push({
          ...rest,
          output: {
            start: output.start === 0 ? from : output.start + offset,
            end: Math.min(output.end, shift + part.length) + offset,
          },
        });
      }
      text += part;
    };
    if (root) {
      const printed = printDefinition(root, "", style);
      text += ",";
      // The root's own braces are the file's.
      append(printed, printed.text.slice(1, -2), 1, 0);
    }
    for (const [index, definition] of definitions.entries()) {
      text += index === 0 ? `,\n  "${definitionsKeyword(this.isDraft07)}": {\n${INDENT}` : `,\n${INDENT}`;
      const from = text.length;
      text += `"${definition.name}": `;
      const shared = this.print(definition);
      const printed =
        mappings || (root && shared.uses.has(root)) ? printDefinition(definition, INDENT, style) : shared;
      append(printed, printed.text, 0, from);
    }
    return `${text}${definitions.length > 0 ? "\n  }" : ""}\n}\n`;
  }
}
