import type { Layout } from "../../../worker/api.ts";
import { bufConfig, protocCommand, twinschemaCommand, type WriteCommand } from "../../sharing/commands.ts";
import { currentRequest } from "../../state/engine.ts";
import { copyText } from "../../state/exporting.ts";
import { notify } from "../../state/notices.ts";
import { conversionOf, useStore } from "../../state/store.ts";
import { MenuItems } from "../widgets/popover.tsx";

const FLAT: Layout = { roots: ["."], misplaced: [], packed: [], needed: [] };

async function copy(label: string, write: WriteCommand): Promise<void> {
  const layout = conversionOf(useStore.getState())?.good?.layout ?? FLAT;
  if (!(await copyText(write(currentRequest(), layout)))) return;
  const needed = write === twinschemaCommand ? [] : layout.needed;
  const more = needed.length > 2 ? ` and ${needed.length - 2} more` : "";
  const lacks =
    needed.length > 0
      ? ` That compiler also needs its own copy of ${needed.slice(0, 2).join(", ")}${more}.`
      : "";
  notify({
    text: `Copied the ${label}, for the folder that holds these files.${lacks}`,
    stays: needed.length > 0,
  });
}

/** The commands that give the output on show, each of which a click copies. */
export default function CommandItems({ close }: { close(): void }) {
  const isToSchema = useStore((state) => state.direction === "to-schema");
  const item = (label: string, write: WriteCommand) => ({ label, run: () => copy(label, write) });
  const forPlugin = isToSchema
    ? [item("protoc command", protocCommand), item("buf.gen.yaml", bufConfig)]
    : [];
  return <MenuItems close={close} items={[item("twinschema command", twinschemaCommand), ...forPlugin]} />;
}
