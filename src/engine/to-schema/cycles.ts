import type { Field, Message } from "../proto/model.ts";

type Graph = Map<Message, Message[]>;

/** Of the fields that count, those inside a strongly connected component (Kosaraju). */
export function fieldsOnCycles(
  messages: readonly Message[],
  counts: (field: Field, from: Message) => boolean,
): Set<Field> {
  const edges = messages.flatMap((from) =>
    from.fields.flatMap((field) => {
      const to = field.type;
      return typeof to === "object" && to.kind === "message" && counts(field, from)
        ? [{ field, from, to }]
        : [];
    }),
  );
  const [forward, backward]: [Graph, Graph] = [new Map(), new Map()];
  const link = (graph: Graph, from: Message, to: Message) =>
    graph.get(from)?.push(to) ?? graph.set(from, [to]);
  for (const { from, to } of edges) {
    link(forward, from, to);
    link(backward, to, from);
  }
  const leaders = leadersIn(backward, finishingOrder(forward).reverse());
  return new Set(
    edges.filter(({ from, to }) => leaders.get(from) === leaders.get(to)).map(({ field }) => field),
  );
}

/** The order in which a depth-first walk leaves the messages. It uses the graph's edges up. */
function finishingOrder(graph: Graph): Message[] {
  const finished: Message[] = [];
  const seen = new Set<Message>();
  for (const start of graph.keys()) {
    const stack = seen.has(start) ? [] : [start];
    seen.add(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = graph.get(top)?.pop();
      if (!next) finished.push(...stack.splice(-1));
      else if (!seen.has(next)) {
        seen.add(next);
        stack.push(next);
      }
    }
  }
  return finished;
}

/** For each message, the first of `candidates` that leads to it. */
function leadersIn(graph: Graph, candidates: readonly Message[]): Map<Message, Message> {
  const leaders = new Map<Message, Message>();
  for (const leader of candidates) {
    const stack = [leader];
    for (let message = stack.pop(); message; message = stack.pop()) {
      if (leaders.has(message)) continue;
      leaders.set(message, leader);
      for (const next of graph.get(message) ?? []) stack.push(next);
    }
  }
  return leaders;
}
