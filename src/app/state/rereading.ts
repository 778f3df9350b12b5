import type { Diagnostic, SourceFile } from "../../engine/diagnostic.ts";
import type { Opened } from "../../worker/api.ts";
import { converter, JOB_LIMIT, whileBusy } from "./engine.ts";
import { notify, summaryOf } from "./notices.ts";
import { useStore } from "./store.ts";
import type { Side, Tab } from "./workspace.ts";

/** An opened file whose encoding is a guess, with the text that it was last read as. */
interface Guessed extends Tab {
  bytes: Uint8Array;
}

/** Where the text of an opened file goes. */
export type Destination = "files" | "payload" | "previous";

/** Says how files were read, and offers to read them in another encoding. */
export function offerEncodings(
  { guessed, encodings }: Opened,
  tabs: readonly Tab[],
  notes: readonly Diagnostic[],
  destination: Destination,
): void {
  const files = guessed.flatMap(({ path, bytes }) =>
    tabs.filter((tab) => tab.path === path).map((tab) => ({ ...tab, bytes })),
  );
  const choose = (encoding: string) => reread(files, encoding, destination);
  notify({
    text: summaryOf(notes),
    isWarning: true,
    choice: { label: "Read as…", options: encodings, choose },
  });
}

async function reread(files: Guessed[], encoding: string, destination: Destination): Promise<string> {
  const entries = files.map(({ path, bytes }) => ({ path, bytes }));
  const { value, diagnostics } = await whileBusy("Opening", () =>
    converter.run("open", { entries, encoding, isText: true }, JOB_LIMIT),
  );
  for (const file of files) {
    const text = value?.files.find(({ path }) => path === file.path)?.text ?? file.text;
    const revised = (side: Side) => reviseSide(side, file, text, destination);
    useStore.setState(({ sides }) => ({
      sides: { "to-schema": revised(sides["to-schema"]), "to-proto": revised(sides["to-proto"]) },
    }));
    file.text = text;
  }
  const subject = files.length === 1 ? `${files[0]?.path} is` : `${files.length} files are`;
  return (
    summaryOf(diagnostics) || `${subject} now read as ${encoding}. Lines that you changed stay as they are.`
  );
}

function reviseSide(side: Side, file: Tab, text: string, destination: Destination): Side {
  if (destination === "previous" && side.previousFiles) {
    const revised = (one: SourceFile) => (one.text === file.text ? { ...one, text } : one);
    return { ...side, previousFiles: side.previousFiles.map(revised) };
  }
  if (destination !== "files") {
    const current = side[destination] ?? "";
    const revised = reviseLines(current, file.text, text);
    return revised === current ? side : { ...side, [destination]: revised };
  }
  const index = side.files.findIndex(({ id }) => id === file.id);
  const tab = side.files[index];
  // A dropped file may have turned out to be a payload.
  if (!tab) return side.payload === file.text ? { ...side, payload: text } : side;
  return { ...side, files: side.files.with(index, { ...tab, text: reviseLines(tab.text, file.text, text) }) };
}

/** Swaps each line that is still as it was read for its new reading. Code pages agree on where lines end. */
function reviseLines(current: string, before: string, after: string): string {
  if (current === before) return after;
  const lines = after.split("\n");
  const readings = new Map(before.split("\n").map((line, index) => [line, lines[index]]));
  return current
    .split("\n")
    .map((line) => readings.get(line) ?? line)
    .join("\n");
}
