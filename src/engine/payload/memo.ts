const MOST_REMEMBERED = 1000;
const LONGEST_REMEMBERED = 200;

/** Remembers answers about the words of payloads, which the records of a file tend to repeat. Its size is bounded. */
export class Memo<Owner, Answer> {
  private readonly answers = new Map<Owner, Map<string, Answer>>();

  get(owner: Owner, word: string, find: () => Answer): Answer {
    const known = this.answers.get(owner) ?? new Map<string, Answer>();
    const answer = known.get(word) ?? find();
    if (known.size === 0) this.answers.set(owner, known);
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
