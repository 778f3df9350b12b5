const MOST_REMEMBERED = 1000;
const LONGEST_REMEMBERED = 200;

/** Remembers answers about the words of payloads, which the records of a file tend to repeat. Its size is bounded. */
export class Memo<Owner, Answer> {
  private readonly answers = new Map<Owner, Map<string, Answer>>();

  get(owner: Owner, word: string, find: () => Answer): Answer {
    const remembered = this.answers.get(owner)?.get(word);
    if (remembered !== undefined) return remembered;
    const [known, answer] = [this.answers.get(owner) ?? new Map<string, Answer>(), find()];
    this.answers.set(owner, known);
    if (known.size < MOST_REMEMBERED && word.length < LONGEST_REMEMBERED) known.set(word, answer);
    return answer;
  }
}

export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}
