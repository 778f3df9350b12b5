import type { Place } from "../../diagnostic.ts";
import { groupBy } from "../../group-by.ts";
import type { Mapping } from "../../output.ts";
import { defaultJsonName } from "../../proto/names.ts";
import type {
  Plan,
  PlannedEnum,
  PlannedField,
  PlannedMessage,
  PlannedType,
  Rule,
  Scope,
} from "../names/plan.ts";
import type { PlannedService } from "../names/services.ts";
import { foreignName, reference } from "./references.ts";
import { rpcLines, scopeOf } from "./rpc.ts";
import { commentLines, quote } from "./text.ts";

/** What a type's own declaration imports, beside the other outputs. */
export function importsOfType(type: PlannedType): string[] {
  if (type.kind === "enum") return [];
  const { fields, requiresMember, exactlyOneOf } = type;
  const hasRules = requiresMember || exactlyOneOf || fields.some(({ rules }) => rules.length > 0);
  return [
    ...fields.flatMap(({ type: used }) =>
      typeof used === "object" && used.kind === "imported" ? [used.path] : [],
    ),
    ...(hasRules ? ["buf/validate/validate.proto"] : []),
  ];
}

export function inSourceOrder({ types }: Pick<Scope, "types">): PlannedType[] {
  return types.toSorted(
    (a, b) =>
      (a.origin?.file ?? "").localeCompare(b.origin?.file ?? "") ||
      (a.origin?.span?.start ?? 0) - (b.origin?.span?.start ?? 0),
  );
}

export class Printer {
  text = "";
  readonly mappings: Mapping[] = [];
  private readonly file: Plan;

  constructor(file: Plan) {
    this.file = file;
  }

  service(service: PlannedService): void {
    const scope = scopeOf(service, this.file);
    this.lines(["", ...commentLines(service.comment, "")]);
    this.text += `service ${service.name} {`;
    for (const rpc of service.rpcs) {
      this.text += "\n";
      this.mapped(rpc, "  ", () => this.lines(rpcLines(rpc, scope, this.file).map((line) => `  ${line}`)));
    }
    this.text += "}\n";
  }

  type(type: PlannedType, indent: string): void {
    this.mapped(type, indent, () => {
      const inner = `${indent}  `;
      const hasAlias =
        type.kind === "enum" && new Set(type.values.map(({ number }) => number)).size < type.values.length;
      const reserved = type.reservedNumbers.map(([from, to]) =>
        from === to ? `${from}` : `${from} to ${to}`,
      );
      const preamble = [
        hasAlias && "option allow_alias = true;",
        type.deprecated && "option deprecated = true;",
        ...(type.kind === "message" ? this.messageRules(type) : []),
        reserved.length > 0 && `reserved ${reserved.join(", ")};`,
        type.reservedNames.length > 0 && `reserved ${type.reservedNames.map(quote).join(", ")};`,
      ].filter(Boolean);
      const blocks: (() => void)[] = [];
      if (preamble.length > 0) blocks.push(() => this.lines(preamble.map((line) => `${inner}${line}`)));
      if (type.kind === "enum") blocks.push(() => this.values(type, inner));
      else {
        if (type.fields.length > 0) blocks.push(() => this.fields(type, inner));
        for (const nested of inSourceOrder(type.scope)) blocks.push(() => this.type(nested, inner));
      }
      this.text += `${indent}${type.kind} ${type.name} {${blocks.length > 0 ? "" : "}\n"}`;
      for (const block of blocks) {
        this.text += "\n";
        block();
      }
      if (blocks.length > 0) this.text += `${indent}}\n`;
    });
  }

  private messageRules(message: PlannedMessage): string[] {
    return (message.exactlyOneOf ?? []).flatMap((names) => [
      `option ${this.rulesName("message", message)}.oneof = {`,
      `  fields: [${names.map(quote).join(", ")}],`,
      "  required: true",
      "};",
    ]);
  }

  private rulesName(target: "message" | "oneof" | "field", { scope }: PlannedMessage): string {
    return `(${foreignName(`buf.validate.${target}`, scope, this.file.package)})`;
  }

  private lines(lines: readonly string[]): void {
    for (const line of lines) this.text += `${line}\n`;
  }

  private mapped(
    { comment, origin }: { comment: string[]; origin?: Place },
    indent: string,
    write: () => void,
  ): void {
    const start = this.text.length + indent.length;
    this.lines(commentLines(comment, indent));
    write();
    if (origin?.span)
      this.mappings.push({
        output: { start, end: this.text.length - 1 },
        file: origin.file,
        source: origin.span,
      });
  }

  private values({ values }: PlannedEnum, indent: string): void {
    for (const value of values)
      this.mapped(value, indent, () => this.lines([`${indent}${value.name} = ${value.number};`]));
  }

  private fields(message: PlannedMessage, indent: string): void {
    const groups = [...groupBy(message.fields, (field) => field.oneof ?? field).values()];
    for (const [index, group] of groups.entries()) {
      const oneof = group[0]?.oneof;
      const standsApart = (fields: PlannedField[] | undefined) =>
        fields?.[0]?.oneof !== undefined || (fields?.[0]?.comment.length ?? 0) > 0;
      if (index > 0 && (standsApart(group) || standsApart(groups[index - 1]))) this.text += "\n";
      if (oneof) this.text += `${indent}oneof ${oneof} {\n`;
      if (oneof && message.requiresMember)
        this.text += `${indent}  option ${this.rulesName("oneof", message)}.required = true;\n`;
      for (const field of group) this.field(field, message, oneof ? `${indent}  ` : indent);
      if (oneof) this.text += `${indent}}\n`;
    }
  }

  private field(field: PlannedField, message: PlannedMessage, indent: string): void {
    const name = reference(field.type, message.scope, this.file.package);
    const type = field.mapKey
      ? `map<${field.mapKey}, ${name}>`
      : `${field.isList ? "repeated " : field.isOptional ? "optional " : ""}${name}`;
    const rulesName = this.rulesName("field", message);
    const options = [
      ...(field.jsonName !== undefined && field.jsonName !== defaultJsonName(field.name)
        ? [`json_name = ${quote(field.jsonName)}`]
        : []),
      ...(field.deprecated ? ["deprecated = true"] : []),
      ...ruleOptions(field.rules).map((rule) => `${rulesName}.${rule}`),
    ];
    const head = `${indent}${type} ${field.name} = ${field.number}`;
    const list =
      options.length > 1
        ? ` [\n${options.map((option) => `${indent}  ${option}`).join(",\n")}\n${indent}]`
        : options[0]
          ? ` [${options[0]}]`
          : "";
    this.mapped(field, indent, () => this.lines([`${head}${list};`]));
  }
}

/** A list of values is written once, in braces. */
function ruleOptions(rules: readonly Rule[]): string[] {
  const byGroup = groupBy(rules, ([path]) => path.slice(0, path.lastIndexOf(".") + 1));
  const isNested = (group: string) =>
    [...byGroup.keys()].some((other) => other !== group && other.startsWith(group));
  return [...byGroup].flatMap(([group, inside]) => {
    if (!group || inside.length === 1 || isNested(group))
      return inside.map(([path, value]) => `${path} = ${value}`);
    const entries = [...groupBy(inside, ([path]) => path.slice(group.length))].map(([name, found]) => {
      const values = found.map(([, value]) => value).join(", ");
      return `${name}: ${found.length > 1 ? `[${values}]` : values}`;
    });
    return [`${group.slice(0, -1)} = {${entries.join(", ")}}`];
  });
}
