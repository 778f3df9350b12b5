import type { Field, Message } from "../proto/model.ts";

type Graph = Map<Message, Message[]>;

type Counts = (field: Field, from: Message) => boolean;

interface Edge {
  field: Field;
  from: Message;
  to: Message;
}

function edgesOf(messages: readonly Message[], counts: Counts): Edge[] {
  return messages.flatMap((from) =>
    from.fields.flatMap((field) => {
      const to = field.type;
      return typeof to === "object" && to.kind === "message" && counts(field, from)
        ? [{ field, from, to }]
        : [];
    }),
  );
}

function graphOf(edges: readonly Pick<Edge, "from" | "to">[]): Graph {
  const graph: Graph = new Map();
  for (const { from, to } of edges) {
    const targets = graph.get(from) ?? [];
    graph.set(from, targets);
    targets.push(to);
  }
  return graph;
}

/** Of the fields that count, those inside a strongly connected component (Kosaraju). */
export function fieldsOnCycles(messages: readonly Message[], counts: Counts): Set<Field> {
  const edges = edgesOf(messages, counts);
  const backward = graphOf(edges.map(({ from, to }) => ({ from: to, to: from })));
  const leaders = leadersIn(backward, finishingOrder(graphOf(edges)).reverse());
  return new Set(
    edges.filter(({ from, to }) => leaders.get(from) === leaders.get(to)).map(({ field }) => field),
  );
}

/** The fields that lead back to a message that a depth-first walk is still in. Without them there is no cycle. */
export function fieldsClosingCycles(messages: readonly Message[], counts: Counts): Set<Field> {
  const edges = edgesOf(messages, counts);
  const ranks = new Map(finishingOrder(graphOf(edges)).map((message, rank) => [message, rank]));
  return new Set(
    edges.filter(({ from, to }) => (ranks.get(to) ?? 0) >= (ranks.get(from) ?? 0)).map(({ field }) => field),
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
