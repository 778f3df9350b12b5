export interface Edge<Node> {
  from: Node;
  to: Node;
}

function targetsOf<Node>(edges: readonly Edge<Node>[]): Map<Node, Node[]> {
  const targets = new Map<Node, Node[]>();
  for (const { from, to } of edges) if (!targets.get(from)?.push(to)) targets.set(from, [to]);
  return targets;
}

/** The order in which a depth-first walk leaves the nodes: each comes after those that it leads to, cycles aside. */
export function finishingOrder<Node extends object>(edges: readonly Edge<Node>[]): Node[] {
  const targets = targetsOf(edges);
  const finished: Node[] = [];
  const seen = new Set<Node>();
  for (const start of targets.keys()) {
    const stack = seen.has(start) ? [] : [start];
    seen.add(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = targets.get(top)?.pop();
      if (!next) finished.push(...stack.splice(-1));
      else if (!seen.has(next)) {
        seen.add(next);
        stack.push(next);
      }
    }
  }
  return finished;
}

/** For each node that has an edge, one member of its strongly connected component (Kosaraju). */
export function componentLeaders<Node extends object>(edges: readonly Edge<Node>[]): Map<Node, Node> {
  const sources = targetsOf(edges.map(({ from, to }) => ({ from: to, to: from })));
  const leaders = new Map<Node, Node>();
  for (const leader of finishingOrder(edges).reverse()) {
    const stack = [leader];
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (leaders.has(node)) continue;
      leaders.set(node, leader);
      for (const next of sources.get(node) ?? []) stack.push(next);
    }
  }
  return leaders;
}
