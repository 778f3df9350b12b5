import { Group, Panel, Separator } from "react-resizable-panels";
import { type BottomTab, conversionOf, useStore } from "../../state/store.ts";
import { PayloadPanel } from "../panel/payload-panel.tsx";
import { ProblemsPanel } from "../panel/problems-panel.tsx";
import { WirePanel } from "../panel/wire-panel.tsx";
import { OutputPane } from "../panes/output-pane.tsx";
import { SourcePane } from "../panes/source-pane.tsx";
import { Boundary, failure } from "../widgets/boundary.tsx";
import { TabPanel, Tabs } from "../widgets/tabs.tsx";

const PANES = {
  source: SourcePane,
  output: OutputPane,
  payload: PayloadPanel,
  problems: ProblemsPanel,
  wire: WirePanel,
};
const BOTTOM_TABS: readonly BottomTab[] = ["payload", "problems", "wire"];

function Guarded({ name }: { name: keyof typeof PANES }) {
  const Pane = PANES[name];
  return (
    <Boundary key={name} fallback={failure}>
      <Pane />
    </Boundary>
  );
}

export function WideLayout() {
  const tab = useStore((state) => state.bottomTab);
  return (
    <Group orientation="vertical" className="layout">
      <Panel minSize={120}>
        <Group>
          <Panel minSize={260}>
            <Guarded name="source" />
          </Panel>
          <Separator className="separator" aria-label="Resize the source and the output" />
          <Panel minSize={340}>
            <Guarded name="output" />
          </Panel>
        </Group>
      </Panel>
      <Separator className="separator" aria-label="Resize the lower panel" />
      <Panel defaultSize="30%" minSize={37}>
        <div className="pane">
          <div className="pane-head">
            <Tabs
              label="Panels"
              names={BOTTOM_TABS}
              current={tab}
              onChoose={(bottomTab) => useStore.setState({ bottomTab })}
            />
            <span className="spacer" />
            <Status />
          </div>
          <TabPanel label={tab}>
            <Guarded name={tab} />
          </TabPanel>
        </div>
      </Panel>
    </Group>
  );
}

export function PhoneLayout() {
  const tab = useStore((state) => (state.phonePane === "bottom" ? state.bottomTab : state.phonePane));
  const choose = (name: typeof tab) =>
    useStore.setState(
      name === "source" || name === "output" ? { phonePane: name } : { phonePane: "bottom", bottomTab: name },
    );
  return (
    <div className="pane layout">
      <div className="pane-head phone-tabs">
        <Tabs
          label="Panes"
          names={["source", "output", ...BOTTOM_TABS] as const}
          current={tab}
          onChoose={choose}
        />
      </div>
      <TabPanel label={tab}>
        <Guarded name={tab} />
      </TabPanel>
      <Status />
    </div>
  );
}

const counted = (count: number, noun: string) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

function Status() {
  const good = useStore((state) => conversionOf(state)?.good);
  const busy = useStore((state) => state.busy);
  const counts =
    good &&
    [
      counted(good.counts.messages, "message"),
      counted(good.counts.enums, "enum"),
      counted(good.shown?.text.length ?? 0, "character"),
    ].join(", ");
  return <p className="status">{busy ? `${busy}…` : counts}</p>;
}
