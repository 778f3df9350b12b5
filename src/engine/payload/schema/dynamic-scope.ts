import { child, type JsonNode, primitive, stringAt } from "../../json/tree.ts";
import { splitReference } from "../../json-schema/addresses.ts";
import type { Resource } from "../../json-schema/resources.ts";

/** The name that a `$recursiveAnchor` goes by here. */
const RECURSIVE = "";

/** The dynamic anchors in force on the way to a schema: for each name, the outermost. */
export class DynamicScope {
  private readonly anchors: ReadonlyMap<string, JsonNode>;
  private readonly entered = new Map<Resource, DynamicScope>();

  constructor(anchors: ReadonlyMap<string, JsonNode> = new Map()) {
    this.anchors = anchors;
  }

  /** A resource that adds no name gives this very scope, which is what ends recursion. */
  enter(resource: Resource): DynamicScope {
    let scope = this.entered.get(resource);
    if (!scope) {
      const recursive = isRecursiveAnchor(resource.root) ? [[RECURSIVE, resource.root] as const] : [];
      const anchors = new Map([...resource.dynamicAnchors, ...recursive, ...this.anchors]);
      scope = anchors.size === this.anchors.size ? this : new DynamicScope(anchors);
      this.entered.set(resource, scope);
    }
    return scope;
  }

  /** Where a reference really leads. It is dynamic only if its plain target has the anchor that it names. */
  redirect(referrer: JsonNode, keyword: string, target: JsonNode): JsonNode {
    if (keyword === "$recursiveRef" && isRecursiveAnchor(target))
      return this.anchors.get(RECURSIVE) ?? target;
    const { fragment } = splitReference(stringAt(referrer, keyword) ?? "");
    const isDynamic = keyword === "$dynamicRef" && stringAt(target, "$dynamicAnchor") === fragment;
    return (isDynamic && this.anchors.get(fragment)) || target;
  }
}

const isRecursiveAnchor = (node: JsonNode) => primitive(child(node, "$recursiveAnchor")) === true;
