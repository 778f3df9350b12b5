import { componentLeaders, finishingOrder } from "../graph.ts";
import type { Field, Message } from "../proto/model.ts";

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

/** Of the fields that count, those inside a strongly connected component. */
export function fieldsOnCycles(messages: readonly Message[], counts: Counts): Set<Field> {
  const edges = edgesOf(messages, counts);
  const leaders = componentLeaders(edges);
  return new Set(
    edges.filter(({ from, to }) => leaders.get(from) === leaders.get(to)).map(({ field }) => field),
  );
}

/** The fields that lead back to a message that a depth-first walk is still in. Without them there is no cycle. */
export function fieldsClosingCycles(messages: readonly Message[], counts: Counts): Set<Field> {
  const edges = edgesOf(messages, counts);
  const ranks = new Map(finishingOrder(edges).map((message, rank) => [message, rank]));
  return new Set(
    edges.filter(({ from, to }) => (ranks.get(to) ?? 0) >= (ranks.get(from) ?? 0)).map(({ field }) => field),
  );
}
