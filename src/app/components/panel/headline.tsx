import { pickMessage } from "../../state/following.ts";
import { checkOf, findingsOf, leftoverOf } from "../../state/payload.ts";
import { conversionOf, type State, useStore } from "../../state/store.ts";
import { counted, shortName } from "../../words.ts";
import { Icon } from "../widgets/icon.tsx";
import { type MenuItem, Popover } from "../widgets/popover.tsx";
import { SearchList } from "../widgets/search-list.tsx";
import { ICONS, type Verdict } from "./judges.tsx";

function answerTo(check: NonNullable<State["check"]>): Verdict {
  const count = (wanted: string) => findingsOf(check).filter(({ severity }) => severity === wanted).length;
  const [errors, warnings] = [count("error"), count("warning")];
  switch (check.value?.verdict) {
    case "valid":
      return { tone: "good", text: warnings > 0 ? `Valid, with ${counted(warnings, "warning")}` : "Valid" };
    case "invalid":
      return { tone: "bad", text: errors > 0 ? `Invalid: ${counted(errors, "problem")}` : "Invalid" };
    case "incomplete":
      return { tone: "unsure", text: "Incomplete: a part was not checked" };
    default:
      return NOT_CHECKED;
  }
}

const NOT_CHECKED: Verdict = { tone: "none", text: "Not checked" };

/** The one answer for the payload, and what it is checked against. */
export function Headline() {
  const check = useStore(checkOf);
  const isLeftover = useStore((state) => leftoverOf(state) !== undefined);
  const subject = useStore((state) => conversionOf(state)?.good?.subject);
  const answer = isLeftover ? NOT_CHECKED : check && answerTo(check);
  return (
    <div className="headline">
      <div role="status">
        {answer && (
          <p className={`answer ${answer.tone}`}>
            <Icon name={ICONS[answer.tone]} />
            {answer.text}
          </p>
        )}
      </div>
      {subject !== undefined && (
        <div className="subject" title={subject}>
          <span className="muted">Check against</span>
          <Popover
            className="picker"
            label={shortName(subject)}
            name={`Message to check against: ${shortName(subject)}`}
          >
            {(close) => <Subjects close={close} />}
          </Popover>
        </div>
      )}
    </div>
  );
}

function Subjects({ close }: { close(): void }) {
  const { subjects = [], subject } = useStore((state) => conversionOf(state)?.good) ?? {};
  const isPicked = useStore((state) => state.picked.message);
  const items = subjects.map(
    (name): MenuItem => ({
      label: shortName(name),
      detail: name.slice(0, -shortName(name).length),
      isCurrent: name === subject,
      run: () => pickMessage(name),
    }),
  );
  const follow = { label: "Follow the cursor", run: () => pickMessage(undefined) };
  return <SearchList noun="messages" items={items} actions={isPicked ? [follow] : []} close={close} />;
}
