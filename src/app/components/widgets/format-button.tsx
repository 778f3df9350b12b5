import { dataLanguage } from "../../editor/props.ts";
import { formatJson } from "../../state/formatting.ts";
import { IconButton } from "./icon-button.tsx";

export function FormatButton({ pane, text }: { pane: "source" | "payload"; text: string }) {
  const isJson = text !== "" && dataLanguage(text) === "json";
  return (
    isJson && <IconButton icon="braces" name={`Format the ${pane}'s JSON`} onClick={() => formatJson(pane)} />
  );
}
