import type { Place } from "../../diagnostic.ts";
import type { JsonNode } from "../../json/tree.ts";
import type { Conversion } from "../read/conversion.ts";
import { schemaName } from "../read/schema-name.ts";
import { isShape, type MessageShape, type ShapeType, type TypeShape } from "../shapes/shape.ts";
import type { Named } from "./across-files.ts";
import { suitsCppType } from "./cpp.ts";
import { canKeepSpelling, nameValues, suitsValues } from "./enums.ts";
import { otherTypeName, suitsJavaType } from "./java.ts";
import { type PlannedMessage, type PlannedType, Scope, type ValueType } from "./plan.ts";
import type { SharedName } from "./shared.ts";

/** Inline types nested deeper than this move to the top, long before protoc's own limit. */
const DEEPEST_NESTING = 8;
const VAGUE =
  /^(Action|Component|Content|Data|Detail|Error|Item|Kind|List|Mode|Object|Option|Result|State|Status|String|Type|Value|(List|Object|String)Value)$/;

/** What a field would call an inline type, and where it would put it. */
export interface Wish {
  name: string;
  scope: Scope;
  origin?: Place;
}

/** Gives each type a name and a scope when it is first used. */
export class Namer {
  readonly top = new Scope();
  readonly planned = new Map<TypeShape, PlannedType>();
  /** Those in use, in the order first used. Their fields are named later, so that recursion needs no stack. */
  readonly messages = new Set<PlannedMessage>();
  private readonly reserved = new Map<JsonNode, string>();
  private readonly shared: ReadonlyMap<TypeShape, SharedName>;
  private readonly named: ReadonlyMap<JsonNode, Named>;
  private readonly conversion: Conversion;

  constructor(
    shared: ReadonlyMap<TypeShape, SharedName>,
    named: ReadonlyMap<JsonNode, Named>,
    conversion: Conversion,
  ) {
    this.named = named;
    this.shared = shared;
    this.conversion = conversion;
  }

  /** Takes a name for a named schema now, before any inline type or enum value can. */
  reserve(owner: JsonNode, shape: ShapeType, name = schemaName(owner, this.conversion.index)): void {
    if (this.reserved.has(owner) || (isShape(shape) && this.planned.has(shape))) return;
    const isFree = (candidate: string) => !this.wasAnother(shape, this.top, candidate);
    this.reserved.set(owner, this.claim(name, this.top, isFree));
  }

  use(type: ShapeType, wish: Wish): ValueType {
    if (!isShape(type)) return type;
    const known = this.planned.get(type);
    const position = known ? undefined : this.position(type, wish);
    if (
      position &&
      type.kind === "enum" &&
      type.orElse &&
      !canKeepSpelling(type, position, this.conversion.previous)
    )
      return type.orElse;
    const planned = known ?? this.declare(type, position ?? wish);
    planned.origin ??= wish.origin;
    if (planned.kind === "message") this.messages.add(planned);
    return planned;
  }

  /** For a message that has its own place, as a named schema's has. */
  useMessage(shape: MessageShape): PlannedMessage {
    const planned = this.use(shape, { name: "Type", scope: this.top });
    if (typeof planned === "object" && planned.kind === "message") return planned;
    throw new TypeError("A message shape always makes a message.");
  }

  isFreeAtTop(shape: TypeShape, name: string): boolean {
    return !this.top.has(name) && !this.wasAnother(shape, this.top, name);
  }

  /** `name` must have been taken for it. */
  add(shape: TypeShape, scope: Scope, name: string): PlannedType {
    const planned = shape.kind === "message" ? scope.addMessage(name, shape) : scope.addEnum(name, shape);
    this.planned.set(shape, planned);
    if (shape.owner) planned.origin = this.conversion.originOf(shape.owner);
    if (shape.old?.path === [...scope.path, name].join(".")) planned.keepsNameOf = shape.old;
    if (planned.kind === "enum") nameValues(planned, this.conversion.previous);
    return planned;
  }

  /** A named schema's type goes to the top. */
  private position(shape: TypeShape, wish: Wish): Wish {
    const { owner } = shape;
    const given = owner && (this.reserved.get(owner) ?? this.named.get(owner)?.qualifiedName);
    if (owner) return { scope: this.top, name: given ?? schemaName(owner, this.conversion.index) };
    if (shape.topName) return { scope: this.top, name: shape.topName };
    const { name = wish.name, isTop = false, holder, isBare } = this.shared.get(shape) ?? {};
    if (!isTop) return { scope: wish.scope.path.length < DEEPEST_NESTING ? wish.scope : this.top, name };
    // Away from its field, a common word needs its message's name before it.
    const isVague = this.top.has(name) || (VAGUE.test(name) && !isBare);
    const outer = holder ? schemaName(holder, this.conversion.index) : (wish.scope.path.at(-1) ?? "");
    return { scope: this.top, name: isVague ? outer.replace(/(Request|Response)$/, "") + name : name };
  }

  private declare(shape: TypeShape, { scope, name }: Wish): PlannedType {
    if (shape.owner && this.reserved.delete(shape.owner)) return this.add(shape, scope, name);
    const isAcceptable = (candidate: string) =>
      !this.wasAnother(shape, scope, candidate) &&
      (shape.kind === "message" || suitsValues(shape, candidate, scope, this.conversion.previous));
    return this.add(shape, scope, this.claim(name, scope, isAcceptable));
  }

  /** Tools compare types by name, so a name must not pass to an unrelated type of its kind. */
  private wasAnother(shape: ShapeType, scope: Scope, name: string): boolean {
    const { previous } = this.conversion;
    const old = previous.find(...scope.path, name);
    if (!old) return previous.declares(scope.path, name);
    return isShape(shape) && old.kind === shape.kind;
  }

  private claim(name: string, scope: Scope, isAcceptable: (name: string) => boolean = () => true): string {
    const suitsCode = (candidate: string) => suitsJavaType(candidate, scope) && suitsCppType(candidate);
    const wanted = suitsCode(name) ? name : otherTypeName(name);
    return scope.claim(wanted, "", (candidate) => suitsCode(candidate) && isAcceptable(candidate));
  }
}
