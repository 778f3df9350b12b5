import { join } from "node:path";
import { expect, test } from "vitest";
import { findCorpora } from "../../conformance/find-corpora.ts";
import { withFolder } from "../support/files.ts";

const FILES = { "usual/classic/cases.json": "", "usual/openapi/petstore.yaml": "", "mine/petstore.yaml": "" };

test("each corpus is found on its own, and its variable comes first", () =>
  withFolder(FILES, (root) => {
    const corpora = findCorpora({ CORPUS_OPENAPI: join(root, "mine") }, join(root, "usual"));
    expect(corpora.filter(({ isPresent }) => isPresent).map(({ folder }) => folder)).toEqual([
      join(root, "usual/classic"),
      join(root, "mine"),
    ]);
  }));

test.each(["nowhere", "mine"])("a variable that points at %s, and not at its corpus, is an error", (name) =>
  withFolder(FILES, (root) => {
    expect(() => findCorpora({ CORPUS_REAL_PROTOS: join(root, name) }, join(root, "usual"))).toThrow(
      "CORPUS_REAL_PROTOS does not point at the real-protos corpus",
    );
  }),
);
