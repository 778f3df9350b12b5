import { groupBy } from "../../../group-by.ts";

/** Pairs what a schema has with what the previous .proto had, by one sign after another. */
export class Pairing<New extends { old?: Old }, Old> {
  /** Those that have no partner yet. */
  readonly news: Set<New>;
  readonly olds: Set<Old>;

  constructor(news: readonly New[], olds: readonly Old[]) {
    this.news = new Set(news);
    this.olds = new Set(olds);
  }

  /** Pairs two that show one sign, if nothing else shows it. */
  by(signsOfNew: (item: New) => readonly unknown[], signOfOld: (item: Old) => unknown): this {
    const olds = groupBy([...this.olds], signOfOld);
    const signs = [...this.news].flatMap((item) =>
      [...new Set(signsOfNew(item))].map((sign) => ({ item, sign })),
    );
    for (const [sign, [only, second]] of groupBy(signs, (entry) => entry.sign)) {
      const [old, otherOld] = olds.get(sign) ?? [];
      if (sign !== undefined && only && old && !second && !otherOld && this.news.has(only.item))
        this.pair(only.item, old);
    }
    return this;
  }

  pair(item: New, old: Old): void {
    item.old = old;
    this.news.delete(item);
    this.olds.delete(old);
  }
}

/** The share of two sets' members that both have. */
export function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  const shared = [...a].filter((item) => b.has(item)).length;
  return a.size + b.size === 0 ? 1 : shared / (a.size + b.size - shared);
}

/** Whether one set of keys could be an edit of the other. */
export function areAlike(a: ReadonlySet<string>, b: ReadonlySet<string>): boolean {
  const [few, many] = a.size < b.size ? [a, b] : [b, a];
  return overlap(a, b) >= 0.5 || (few.size > 0 && [...few].every((key) => many.has(key)));
}

/** Without the number that made it unique. */
export const unnumbered = (name: string) => name.replace(/_\d+$/, "");
