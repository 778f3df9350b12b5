import type { Conversion } from "../read/conversion.ts";
import type { FieldShape, MessageShape } from "../shapes/shape.ts";
import type { Style } from "../style.ts";
import { constAccessorOf, suitsCppField } from "./cpp.ts";

/** Finds the names of one message's fields that protoc accepts, but that Python or C++ cannot use. */
export class Clashes {
  private readonly message: MessageShape;
  private readonly style: Style;
  private readonly keys: ReadonlySet<string | undefined>;
  private readonly taken = new Map<FieldShape, string>();
  private readonly getters = new Set<string>();
  /** These count before their fields are named, so that `has_id` gives way and `id` does not. */
  private readonly accessors: Set<string | undefined>;

  constructor(message: MessageShape, style: Style) {
    this.message = message;
    this.style = style;
    this.keys = new Set(message.fields.map(({ key }) => key));
    this.accessors = new Set(
      message.fields.map((field) => this.accessorOf(field.old?.name ?? field.name, field)),
    );
  }

  allows(name: string, field: FieldShape): boolean {
    return (
      !this.hidesKey(name, field) &&
      suitsCppField(name, field.role === "member") &&
      !this.accessors.has(name.toLowerCase()) &&
      !this.getters.has(this.accessorOf(name, field) ?? "")
    );
  }

  take(name: string, field: FieldShape): void {
    this.taken.set(field, name);
    this.getters.add(name.toLowerCase());
    this.accessors.add(this.accessorOf(name, field));
  }

  /** A name from the previous .proto or from an annotation stays, even if it clashes. */
  noteRemaining(conversion: Conversion): void {
    const accessors = new Set([...this.taken].map(([field, name]) => this.accessorOf(name, field)));
    for (const [field, name] of this.taken) {
      const note = (effect: string) => {
        const source = field.annotation ? 'its "x-proto" annotation' : "the previous .proto";
        const message = `The field "${name}" keeps its name from ${source}, but ${effect}. Rename it there, and keep its number and its JSON name.`;
        conversion.note("name-kept", message, field.place);
      };
      if (this.hidesKey(name, field) || (name !== field.key && this.keys.has(name)))
        note("the name clashes with a JSON name, so Python's protobuf may refuse the file");
      if (!suitsCppField(name, field.role === "member") || accessors.has(name.toLowerCase()))
        note("C++ uses that name for something else, so the generated C++ does not compile");
    }
  }

  /** `optional` makes a hidden oneof, and Python's upb refuses a JSON name that is also a oneof's name. */
  private hidesKey(name: string, field: FieldShape): boolean {
    return this.keys.has(`_${name}`) && this.isOptional(field);
  }

  private accessorOf(name: string, field: FieldShape): string | undefined {
    const { type, role, isList, mapKey } = field;
    const isMessage = typeof type === "object" && type.kind !== "enum";
    const hasPresence = isMessage || role === "member" || this.isOptional(field);
    return constAccessorOf(name.toLowerCase(), Boolean(isList || mapKey), hasPresence);
  }

  private isOptional(field: FieldShape): boolean {
    return field.annotation
      ? field.annotation.label === "optional"
      : this.style.isOptional(field, this.message);
  }
}
