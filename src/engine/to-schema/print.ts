import type { Mapping } from "../output.ts";
import type { Declaration } from "../proto/model.ts";
import type { Describe } from "./descriptions/descriptions.ts";
import type { Frame } from "./frame.ts";
import type { Definition, Schema } from "./schema.ts";

const LINE_WIDTH = 80;
/** The keywords whose objects are not schemas. */
const holdsData = (keyword: string) =>
  keyword === "x-proto" || keyword === "examples" || keyword === "default";

/** JSON that is ready to be laid out: a scalar's text, or a list or object with its width on one line. */
type Node = string | { keys?: string[]; values: Node[]; width: number; source?: Declaration };

export interface Printed {
  text: string;
  /** With offsets into `text`. */
  mappings: Mapping[];
  uses: Set<Definition>;
}

export interface Style {
  frame: Frame;
  describe: Describe;
  /** The definition that is written in place, and so is referred to as `#`. */
  root?: Definition;
  withMappings?: boolean;
}

/** Prints one definition over several lines, with short inner objects on one. */
export function printDefinition({ schema }: Definition, indent: string, style: Style): Printed {
  const printer = new Printer(style);
  const node = printer.lowerSchema(schema);
  if (typeof node === "object") node.width = Infinity;
  printer.write(node, indent, 0);
  // Joined, not concatenated: every file that holds this text would otherwise walk its pieces again.
  return { text: printer.pieces.join(""), mappings: printer.mappings, uses: printer.uses };
}

class Printer {
  readonly pieces: string[] = [];
  private length = 0;
  readonly mappings: Mapping[] = [];
  readonly uses = new Set<Definition>();
  private readonly style: Style;
  private readonly home: string;

  constructor(style: Style) {
    this.style = style;
    this.home = `#/${style.frame.home.join("/")}/`;
  }

  lowerSchema(schema: Schema): Node {
    const keys: string[] = [];
    const values: Node[] = [];
    let isDescribed = false;
    for (const keyword in schema) {
      const value = schema[keyword as keyof Schema];
      if (value === undefined || keyword === "meaning" || keyword === "omitsComments") continue;
      if (keyword === "source" || keyword === "description") {
        const description = isDescribed ? undefined : descriptionOf(schema, this.style.describe);
        isDescribed = true;
        if (!description) continue;
        keys.push('"description"');
        values.push(JSON.stringify(description));
      } else {
        keys.push(`"${keyword}"`);
        // A definition's name is made of protobuf identifiers, dots and hyphens, so it needs no escapes.
        values.push(
          keyword === "$ref" ? `"${this.pointer(schema.$ref)}"` : this.lower(value, !holdsData(keyword)),
        );
      }
    }
    const ref = this.style.frame.hasLoneRefs && keys.length > 1 ? keys.indexOf('"$ref"') : -1;
    if (ref >= 0) this.wrapReference(keys, values, ref);
    return container(values, keys, schema.source);
  }

  /** Draft-07 ignores whatever stands beside a `$ref`. */
  private wrapReference(keys: string[], values: Node[], at: number): void {
    const reference = container(values.slice(at, at + 1), ['"$ref"']);
    const existing = keys.indexOf('"allOf"');
    const others = values[existing];
    keys[at] = '"allOf"';
    values[at] = container([reference, ...(typeof others === "object" ? others.values : [])]);
    if (existing < 0) return;
    keys.splice(existing, 1);
    values.splice(existing, 1);
  }

  private pointer(definition: Definition | undefined): string {
    if (!definition || definition === this.style.root) return "#";
    this.uses.add(definition);
    return this.home + definition.name;
  }

  private lower(value: unknown, isSchema: boolean): Node {
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value !== "object" || value === null) return `${value}`;
    if (Array.isArray(value)) return container(value.map((item) => this.lower(item, isSchema)));
    if (isSchema && !(value instanceof Map)) return this.lowerSchema(value);
    const members: ReadonlyMap<string, unknown> =
      value instanceof Map ? value : new Map(Object.entries(value).filter(([, item]) => item !== undefined));
    const node = container(
      Array.from(members.values(), (item) => this.lower(item, isSchema)),
      Array.from(members.keys(), (key) => JSON.stringify(key)),
    );
    // A message's properties go one to a line, however short.
    if (node.values.some((item) => typeof item === "object" && item.source)) node.width = Infinity;
    return node;
  }

  write(node: Node, indent: string, column: number): void {
    if (typeof node === "string") {
      this.add(node);
      return;
    }
    const { keys, values, source } = node;
    const start = column > 0 ? this.length - column + indent.length : this.length;
    if (values.length === 0 || column + node.width < LINE_WIDTH) this.add(onOneLine(node));
    else {
      const inner = `${indent}  `;
      for (let index = 0; index < values.length; index++) {
        const label = keys ? `${keys[index]}: ` : "";
        this.add(`${index > 0 ? "," : keys ? "{" : "["}\n${inner}${label}`);
        this.write(values[index] ?? "", inner, inner.length + label.length);
      }
      this.add(`\n${indent}${keys ? "}" : "]"}`);
    }
    if (this.style.withMappings && source?.span) {
      this.mappings.push({
        output: { start, end: this.length },
        file: source.file.path,
        source: source.span,
      });
    }
  }

  private add(piece: string): void {
    this.pieces.push(piece);
    this.length += piece.length;
  }
}

function descriptionOf(
  { source, description, omitsComments }: Schema,
  describe: Describe,
): string | undefined {
  const comments = source && !omitsComments ? describe(source) : undefined;
  return comments && description ? `${comments}\n${description}` : (comments ?? description);
}

function onOneLine(node: Node): string {
  if (typeof node === "string") return node;
  const { keys, values } = node;
  let text = "";
  for (let index = 0; index < values.length; index++)
    text += `${index > 0 ? ", " : ""}${keys ? `${keys[index]}: ` : ""}${onOneLine(values[index] ?? "")}`;
  return keys ? (text ? `{ ${text} }` : "{}") : `[${text}]`;
}

function container(values: Node[], keys?: string[], source?: Declaration): Exclude<Node, string> {
  let width = keys ? 2 : 0;
  for (const value of values) width += 2 + (typeof value === "string" ? value.length : value.width);
  for (const key of keys ?? []) width += key.length + 2;
  return { keys, values, width, source };
}
