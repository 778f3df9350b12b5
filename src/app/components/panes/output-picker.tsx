import { useMemo } from "react";
import { formatSize } from "../../../engine/limits.ts";
import { pickOutput } from "../../state/following.ts";
import { Popover } from "../widgets/popover.tsx";
import { SearchList } from "../widgets/search-list.tsx";

interface Props {
  names: readonly string[];
  shown: string;
  /** The text on show, if it is a tool's schema. */
  toolText?: string;
}

export function OutputPicker({ names, shown, toolText }: Props) {
  const items = () =>
    names.map((name) => ({ label: name, isCurrent: name === shown, run: () => pickOutput(name) }));
  const count = names.length > 1 && (
    <span className="muted wide-only">{names.length.toLocaleString("en")} files</span>
  );
  return (
    <>
      {names.length > 1 ? (
        <Popover className="picker" label={shown} name={`${shown}, one of ${names.length} outputs`}>
          {(close) => <SearchList noun="outputs" items={items()} close={close} />}
        </Popover>
      ) : (
        <span className="output-name clipped" title={shown}>
          {shown}
        </span>
      )}
      {toolText ? <ToolSize text={toolText} /> : count}
    </>
  );
}

/** A tool's schema goes into every request, without its indentation. */
function ToolSize({ text }: { text: string }) {
  const bytes = useMemo(() => new TextEncoder().encode(JSON.stringify(JSON.parse(text))).length, [text]);
  return (
    <span className="muted" title="Without spaces, as it is sent to a model">
      {formatSize(bytes)}
    </span>
  );
}
