import { encodeKey } from "../json-schema/addresses.ts";
import type { Mapping, Output } from "../output.ts";
import { type Printed, printDefinition, type Style } from "./print.ts";
import type { Definition } from "./schema.ts";

/** Characters of text kept for reuse, several times what the largest real API needs. The rest is printed again. */
const KEPT_LENGTH = 32_000_000;

/** What is remembered of a printed definition. */
interface Outline {
  length: number;
  uses: Set<Definition>;
  text: string | undefined;
}

type PrintedPart = Pick<Printed, "text" | "mappings">;

/** What one file holds. */
interface Contents {
  root: Definition | undefined;
  inPlace: Outline | undefined;
  /** The user's types in the order met, then the recurring forms. */
  definitions: Definition[];
}

/** Puts files together from definitions, whose text is shared by the files that hold them. */
export class Assembler {
  private readonly outlines = new Map<Definition, Outline>();
  private printedLength = 0;
  private readonly style: Style;
  private readonly indent: string;
  private readonly idBase: string;

  constructor(style: Style, idBase: string) {
    this.idBase = idBase;
    this.style = style;
    this.indent = "  ".repeat(style.frame.home.length + 1);
  }

  /** A file with `root` in place and what it uses below; without a root, a bundle of `members`. */
  output(name: string, root: Definition | undefined, members: readonly Definition[] = []): Output {
    let contents: Contents | undefined;
    const gathered = () => {
      contents ??= this.gather(root, members);
      return contents;
    };
    return {
      name,
      typeName: root?.type?.fullName,
      size: () =>
        gathered().definitions.reduce(
          (sum, definition) => sum + this.shared(definition).length + definition.name.length + 10,
          80 + (gathered().inPlace?.length ?? 0),
        ),
      text: () => this.write(name, gathered()),
      sourceMap: () => {
        const mappings: Mapping[] = [];
        this.write(name, gathered(), mappings);
        return mappings;
      },
    };
  }

  private shared(definition: Definition): Outline {
    let outline = this.outlines.get(definition);
    if (!outline) {
      outline = this.outline(printDefinition(definition, this.indent, this.style));
      this.outlines.set(definition, outline);
    }
    return outline;
  }

  private outline({ text, uses }: Printed): Outline {
    this.printedLength += text.length;
    return { length: text.length, uses, text: this.printedLength <= KEPT_LENGTH ? text : undefined };
  }

  /** The root is printed only in place here: in a large API, most are used by no other file. */
  private gather(root: Definition | undefined, members: readonly Definition[]): Contents {
    const inPlace = root && this.outline(printDefinition(root, "", { ...this.style, root }));
    const found = new Set(root ? [root] : members);
    const [types, forms]: [Definition[], Definition[]] = [[], []];
    for (const definition of found) {
      const { uses } = inPlace && definition === root ? inPlace : this.shared(definition);
      for (const used of uses) found.add(used);
      for (const companion of definition.companions ?? []) found.add(companion);
      if (definition !== root) (definition.type ? types : forms).push(definition);
    }
    return { root, inPlace, definitions: types.concat(forms) };
  }

  private write(name: string, { root, inPlace, definitions }: Contents, mappings?: Mapping[]): string {
    const { indent } = this;
    const { frame } = this.style;
    const style = { ...this.style, root, withMappings: mappings !== undefined };
    let text = `{\n  ${frame.head}`;
    if (this.idBase)
      text += `,\n  "$id": ${JSON.stringify(this.idBase + name.split("/").map(encodeKey).join("/"))}`;
    const print = (definition: Definition, margin: string, kept: string | undefined): PrintedPart =>
      kept === undefined || mappings
        ? printDefinition(definition, margin, style)
        : { text: kept, mappings: [] };
    const append = (printed: PrintedPart, part: string, shift: number, from: number) => {
      for (const { output, ...rest } of printed.mappings) {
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
      const printed = print(root, "", inPlace?.text);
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
      const shared = this.shared(definition);
      const printed = print(definition, indent, root && shared.uses.has(root) ? undefined : shared.text);
      append(printed, printed.text, 0, from);
    }
    return `${text}${definitions.length > 0 ? closing.join("") : ""}\n}\n`;
  }
}
