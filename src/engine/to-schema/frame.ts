/** What stands around the schemas of one file. */
export interface Frame {
  /** The file's first members, as JSON text. */
  head: string;
  /** The keys that lead to the definitions. */
  home: readonly string[];
  /** Whether what stands beside a `$ref` is ignored. */
  hasLoneRefs?: boolean;
}

export const DRAFT_FRAMES = {
  "2020-12": { head: '"$schema": "https://json-schema.org/draft/2020-12/schema"', home: ["$defs"] },
  "draft-07": {
    head: '"$schema": "http://json-schema.org/draft-07/schema#"',
    home: ["definitions"],
    hasLoneRefs: true,
  },
} satisfies Record<string, Frame>;
