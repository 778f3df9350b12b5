import { describe, expect, test } from "vitest";
import { compileProto, toSchemas } from "../../src/engine/index.ts";
import { TARGETS } from "../../src/engine/targets.ts";
import { EVERYTHING } from "../inputs/everything.ts";
import { bufImage } from "../judges/buf.ts";
import { throughBuf } from "../support/commands.ts";
import { convert, must, optionsOf, textsOf } from "../support/engine.ts";
import { readCase } from "../support/files.ts";

const LIBRARY = readCase("to-schema/services-in-descriptors/library.proto");
const FILES = { "library.proto": LIBRARY };

test("services-in-descriptors: a tool's description is its rpc's comment", async () => {
  const { texts } = await convert(FILES, "target=tool");
  expect(JSON.parse(texts["LendRequest.json"]).description).toBe("Lends a book to a reader.");
});

describe.each(Object.keys(TARGETS))("target=%s gives the bytes of the text route", (target) => {
  // The classic target copies the comments of the well-known types, which buf words in its own way.
  const files = target === "classic" ? FILES : { ...FILES, "lab.proto": EVERYTHING };
  const list = `target=${target}`;
  const sorted = Object.fromEntries(Object.entries(files).sort());

  test("through the plugin", async () => {
    expect((await throughBuf(sorted, list)).files).toEqual((await convert(sorted, list)).texts);
  });

  test("from a descriptor set", async () => {
    const model = must(await compileProto([{ path: "set.binpb", bytes: await bufImage(sorted) }]));
    expect(textsOf(must(toSchemas(model, optionsOf(list))))).toEqual((await convert(sorted, list)).texts);
  });
});
