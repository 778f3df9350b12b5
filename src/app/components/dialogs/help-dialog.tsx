import { useState } from "react";
import folders from "../../../../docs/folders.md";
import numbers from "../../../../docs/numbers.md";
import page from "../../../../docs/page.md";
import payloads from "../../../../docs/payloads.md";
import services from "../../../../docs/services.md";
import targets from "../../../../docs/targets.md";
import toProto from "../../../../docs/to-proto.md";
import toSchema from "../../../../docs/to-schema.md";
import { useStore } from "../../state/store.ts";
import { DIRECTION_NAMES } from "../shell/header.tsx";
import { Dialog } from "../widgets/dialog.tsx";

const TOPICS = [
  { title: DIRECTION_NAMES["to-schema"], html: toSchema + targets },
  { title: DIRECTION_NAMES["to-proto"], html: toProto + folders + services + numbers },
  { title: "Payloads", html: payloads },
  { title: "The page", html: page },
];

/** Shows the manual's own pages, which the build turns into HTML. */
export default function HelpDialog() {
  const [topic, setTopic] = useState(() => TOPICS[useStore.getState().direction === "to-schema" ? 0 : 1]);
  return (
    <Dialog title="Help" isWide>
      <fieldset className="segments" aria-label="Topic">
        {TOPICS.map((each) => (
          <button key={each.title} type="button" aria-pressed={each === topic} onClick={() => setTopic(each)}>
            {each.title}
          </button>
        ))}
      </fieldset>
      {/* Our own docs, never user text. */}
      <article className="manual" dangerouslySetInnerHTML={{ __html: topic?.html ?? "" }} />
      <p>
        <a href="third-party-licenses.txt" target="_blank" rel="noopener">
          Third-party licences
        </a>
      </p>
    </Dialog>
  );
}
