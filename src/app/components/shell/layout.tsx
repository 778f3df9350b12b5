import { lazy, type ReactNode, Suspense, useMemo } from "react";
import { bySeverity } from "../../state/markers.ts";
import { checkOf, findingsOf } from "../../state/payload.ts";
import { type BottomTab, conversionOf, useStore } from "../../state/store.ts";
import { show, togglePanel } from "../../state/view.ts";
import { Headline } from "../panel/headline.tsx";
import { PayloadActions, PayloadPanel } from "../panel/payload-panel.tsx";
import { ProblemsPanel } from "../panel/problems-panel.tsx";
import { OutputPane } from "../panes/output-pane.tsx";
import { SourcePane } from "../panes/source-pane.tsx";
import { Boundary, failure } from "../widgets/boundary.tsx";
import { Icon } from "../widgets/icon.tsx";
import { Split } from "../widgets/split.tsx";
import { TabPanel, Tabs } from "../widgets/tabs.tsx";
import { Notices } from "./notices.tsx";
import { Welcome } from "./welcome.tsx";

const PANES = {
  source: SourcePane,
  output: OutputPane,
  payload: PayloadPanel,
  problems: ProblemsPanel,
  bytes: lazy(() => import("../panel/bytes-panel.tsx")),
};
const BOTTOM_TABS: readonly BottomTab[] = ["payload", "problems", "bytes"];
const COUNTS: Partial<Record<keyof typeof PANES, ReactNode>> = {
  payload: <Count of="payload" />,
  problems: <Count of="problems" />,
};

function Guarded({ name }: { name: keyof typeof PANES }) {
  const Pane = PANES[name];
  return (
    <Boundary key={name} fallback={failure}>
      <Suspense>
        <Pane />
      </Suspense>
    </Boundary>
  );
}

export function WideLayout() {
  const isExpanded = useStore((state) => state.isPanelExpanded);
  return (
    <div className={`layout${isExpanded ? " expanded" : ""}`}>
      <Split name="rows" label="Resize the lower panel" isVertical least={[120, 37]} lastSize="33%">
        <div className="editors" inert={isExpanded}>
          <Split name="editors" label="Resize the source and the output" least={[240, 280]}>
            <Guarded name="source" />
            <Guarded name="output" />
          </Split>
          <Welcome />
          {!isExpanded && <Notices />}
        </div>
        <LowerPanel />
      </Split>
      {isExpanded && <Notices />}
    </div>
  );
}

function LowerPanel() {
  const tab = useStore((state) => state.bottomTab);
  const isExpanded = useStore((state) => state.isPanelExpanded);
  return (
    <div className="pane lower">
      <div className="pane-head panel-bar">
        <Tabs label="Panels" names={BOTTOM_TABS} counts={COUNTS} current={tab} onChoose={show} />
        <Headline />
        <PayloadActions />
        <button
          type="button"
          className="button"
          title={isExpanded ? "Show the editors again" : "Give this panel the full height"}
          onClick={togglePanel}
        >
          <Icon name={isExpanded ? "chevron" : "up"} />
          {isExpanded ? "Collapse" : "Expand"}
        </button>
      </div>
      <TabPanel label={tab}>
        <Guarded name={tab} />
      </TabPanel>
    </div>
  );
}

export function PhoneLayout() {
  const tab = useStore((state) => (state.phonePane === "bottom" ? state.bottomTab : state.phonePane));
  return (
    <div className="pane layout">
      <div className="pane-head phone-tabs">
        <Tabs
          label="Panes"
          names={["source", "output", ...BOTTOM_TABS] as const}
          counts={COUNTS}
          current={tab}
          onChoose={show}
        />
      </div>
      <TabPanel label={tab}>
        {tab === "payload" && (
          <div className="pane-head panel-bar">
            <Headline />
            <PayloadActions />
          </div>
        )}
        <Guarded name={tab} />
        {tab === "source" && <Welcome />}
      </TabPanel>
      <Notices />
    </div>
  );
}

function Count({ of }: { of: "payload" | "problems" }) {
  const check = useStore((state) => (of === "payload" ? checkOf(state) : undefined));
  const problems = useStore((state) => (of === "problems" ? conversionOf(state)?.diagnostics : undefined));
  const diagnostics = useMemo(() => bySeverity(problems ?? findingsOf(check)), [problems, check]);
  const [worst] = diagnostics;
  return (
    worst &&
    worst.code !== "empty-file" && <span className={`count ${worst.severity}`}>{diagnostics.length}</span>
  );
}
