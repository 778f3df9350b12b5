import { firstFree } from "./names.ts";
import type { PlannedEnum, PlannedMessage, PlannedType } from "./plan.ts";

/** The names in the package or in one message. Fields, types and enum values all share them. */
export class Scope {
  readonly types: PlannedType[] = [];
  readonly path: readonly string[];
  readonly outer?: Scope;
  private readonly taken = new Set<string>();
  private readonly byName = new Map<string, PlannedType>();
  private readonly counters = new Map<string, number>();

  constructor(outer?: Scope, name = "") {
    this.outer = outer;
    this.path = outer ? [...outer.path, name] : [];
  }

  get top(): Scope {
    return this.outer?.top ?? this;
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  find(name: string): PlannedType | undefined {
    return this.byName.get(name);
  }

  take(name: string): void {
    this.taken.add(name);
  }

  /** Takes `name`, or the nearest to it that is free and acceptable. */
  claim(name: string, joiner: string, isAcceptable: (candidate: string) => boolean = () => true): string {
    const free = firstFree(
      name,
      joiner,
      (candidate) => !this.taken.has(candidate) && isAcceptable(candidate),
      this.counters,
    );
    this.take(free);
    return free;
  }

  /** `name` must have been taken for it. */
  addMessage(name: string): PlannedMessage {
    return this.add({ kind: "message", ...this.typeBase(name), scope: new Scope(this, name), fields: [] });
  }

  addEnum(name: string): PlannedEnum {
    return this.add({ kind: "enum", ...this.typeBase(name), values: [] });
  }

  private typeBase(name: string) {
    return { name, parent: this, comment: [], reservedNumbers: [], reservedNames: [] };
  }

  private add<T extends PlannedType>(type: T): T {
    this.types.push(type);
    this.byName.set(type.name, type);
    return type;
  }
}
