// OpenAPI demands a description of every answer, and most say only that it is one. Those make no comment.
import { groupBy } from "../../group-by.ts";
import { stringAt } from "../../json/tree.ts";
import type { Body, Operation } from "../read/operations.ts";

const STOCK = /^(ok|created|success(ful)?( \S+)?)$/;
/** A text this short, on this many operations, says nothing about any one of them. */
const MOST_WORDS = 3;
const FEWEST_OPERATIONS = 3;

export function withoutStockDescriptions(operations: readonly Operation[]): Operation[] {
  const texts = operations.flatMap((operation) => [
    ...new Set(operation.answers.map((answer) => wordsOf(answer, operation).join(" "))),
  ]);
  const uses = groupBy(texts, (text) => text);
  const isStock = (words: readonly string[]) => {
    const text = words.join(" ");
    const isCommon = (uses.get(text)?.length ?? 0) >= FEWEST_OPERATIONS;
    return STOCK.test(text) || (isCommon && words.length <= MOST_WORDS);
  };
  return operations.map((operation) => ({
    ...operation,
    answers: operation.answers.map((answer) =>
      isStock(wordsOf(answer, operation)) ? { ...answer, description: undefined } : answer,
    ),
  }));
}

/** In lower case, without punctuation, a status code or the operation's id. */
function wordsOf({ description = "" }: Body, { node }: Operation): string[] {
  const id = stringAt(node, "operationId");
  const text = id ? description.replace(id, "") : description;
  return (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).filter((word) => !/^[1-5]\d\d$/.test(word));
}
