import { encodeKey } from "../json-schema/addresses.ts";
import type { Mapping, Output } from "../output.ts";
import type { Frame } from "./frame.ts";
import { type Printed, printDefinition } from "./print.ts";
import type { Definition } from "./schema.ts";

/** Puts files together from definitions, each of which is printed once however many files hold it. */
export class Assembler {
  private readonly printed = new Map<Definition, Printed>();
  private readonly frame: Frame;
  private readonly indent: string;
  private readonly idBase: string;

  constructor(frame: Frame, idBase: string) {
    this.idBase = idBase;
    this.frame = frame;
    this.indent = "  ".repeat(frame.home.length + 1);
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
      text: () => this.write(name, root, definitions()),
      sourceMap: () => {
        const mappings: Mapping[] = [];
        this.write(name, root, definitions(), mappings);
        return mappings;
      },
    };
  }

  private print(definition: Definition): Printed {
    let printed = this.printed.get(definition);
    if (!printed) {
      printed = printDefinition(definition, this.indent, { frame: this.frame });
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
    name: string,
    root: Definition | undefined,
    definitions: readonly Definition[],
    mappings?: Mapping[],
  ): string {
    const { frame, indent } = this;
    const style = { frame, root, withMappings: mappings !== undefined };
    let text = `{\n  ${frame.head}`;
    if (this.idBase)
      text += `,\n  "$id": ${JSON.stringify(this.idBase + name.split("/").map(encodeKey).join("/"))}`;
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
    const opening = frame.home.map((key, depth) => `\n${"  ".repeat(depth + 1)}"${key}": {`);
    const closing = frame.home.map((_, depth) => `\n${"  ".repeat(depth + 1)}}`).reverse();
    for (const [index, definition] of definitions.entries()) {
      text += index === 0 ? `,${opening.join("")}\n${indent}` : `,\n${indent}`;
      const from = text.length;
      text += `"${definition.name}": `;
      const shared = this.print(definition);
      const printed =
        mappings || (root && shared.uses.has(root)) ? printDefinition(definition, indent, style) : shared;
      append(printed, printed.text, 0, from);
    }
    return `${text}${definitions.length > 0 ? closing.join("") : ""}\n}\n`;
  }
}
