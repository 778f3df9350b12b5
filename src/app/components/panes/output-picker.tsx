import { pickOutput } from "../../state/following.ts";
import { Popover } from "../widgets/popover.tsx";
import { SearchList } from "../widgets/search-list.tsx";

export function OutputPicker({ names, shown }: { names: readonly string[]; shown: string }) {
  if (names.length < 2)
    return (
      <span className="output-name clipped" title={shown}>
        {shown}
      </span>
    );
  const items = () =>
    names.map((name) => ({ label: name, isCurrent: name === shown, run: () => pickOutput(name) }));
  return (
    <>
      <Popover className="picker" label={shown} name={`${shown}, one of ${names.length} outputs`}>
        {(close) => <SearchList noun="outputs" items={items()} close={close} />}
      </Popover>
      <span className="muted wide-only">{names.length.toLocaleString("en")} files</span>
    </>
  );
}
