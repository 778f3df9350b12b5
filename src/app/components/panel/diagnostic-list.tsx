import { useMemo, useState } from "react";
import { type Diagnostic, type Place, positionFinder, type SourceFile } from "../../../engine/diagnostic.ts";
import { PAYLOAD_PATH } from "../../../worker/api.ts";
import { applyFix, jumpTo } from "../../state/editing.ts";
import { bySeverity } from "../../state/markers.ts";
import { Icon } from "../widgets/icon.tsx";

const MOST_ROWS = 300;

/** `files` holds the texts that the diagnostics' spans point into. */
export function DiagnosticList({
  label,
  diagnostics,
  files,
}: {
  label: string;
  diagnostics: readonly Diagnostic[];
  files: readonly SourceFile[];
}) {
  const locate = useMemo(() => {
    const finders = new Map<string, ReturnType<typeof positionFinder>>();
    return ({ file = "", span }: Partial<Place>) => {
      const text = files.find(({ path }) => path === file)?.text;
      if (text === undefined || !span) return file;
      const find = finders.get(file) ?? positionFinder(text);
      finders.set(file, find);
      const { line, column } = find(span.start);
      return `${file === PAYLOAD_PATH ? "" : `${file.slice(file.lastIndexOf("/") + 1)}:`}${line}:${column}`;
    };
  }, [files]);
  return (
    <ul className="diagnostics" aria-label={label}>
      {bySeverity(diagnostics)
        .slice(0, MOST_ROWS)
        .map((diagnostic) => (
          <Row
            key={`${diagnostic.file} ${diagnostic.span?.start} ${diagnostic.path} ${diagnostic.message}`}
            diagnostic={diagnostic}
            locate={locate}
          />
        ))}
      {diagnostics.length > MOST_ROWS && (
        <li className="menu-note">And {diagnostics.length - MOST_ROWS} more.</li>
      )}
    </ul>
  );
}

function Row({ diagnostic, locate }: { diagnostic: Diagnostic; locate(place: Partial<Place>): string }) {
  const { severity, message, fix, repeats = [], uses = [], path, record } = diagnostic;
  const [visited, setVisited] = useState(0);
  const jumpOn = () => {
    jumpTo(repeats[visited % repeats.length] ?? diagnostic);
    setVisited(visited + 1);
  };
  return (
    <li>
      <button type="button" className="diagnostic" onClick={() => jumpTo(diagnostic)}>
        <Icon name={severity} />
        <span>
          <span className="unseen">{severity}: </span>
          {record && <span className="muted">Record {record} </span>}
          {path && <code>{path}</code>} {message} <span className="place">{locate(diagnostic)}</span>
        </span>
      </button>
      {repeats.length > 0 && (
        <button type="button" className="button" title="Go to the next place" onClick={jumpOn}>
          +{repeats.length} more
        </button>
      )}
      {fix && (
        <button type="button" className="button fix" title={fix.title} onClick={() => applyFix(fix)}>
          <span className="clipped">{fix.title}</span>
        </button>
      )}
      {uses.length > 0 && <Uses uses={uses} locate={locate} />}
    </li>
  );
}

function Uses({ uses, locate }: { uses: readonly Diagnostic[]; locate(place: Partial<Place>): string }) {
  const places = uses.flatMap((use) =>
    [use, ...(use.repeats ?? [])].map((place) => ({ ...place, type: use.message.split(" ")[0] })),
  );
  return (
    <details>
      <summary>
        <Icon name="chevron" />
        {places.length === 1 ? "1 use" : `${places.length} uses`}
      </summary>
      {places.slice(0, MOST_ROWS).map((place) => (
        <button key={locate(place)} type="button" className="diagnostic" onClick={() => jumpTo(place)}>
          <code>{place.type}</code> <span className="place">{locate(place)}</span>
        </button>
      ))}
    </details>
  );
}
