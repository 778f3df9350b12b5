import { useMemo } from "react";
import { PREVIOUS_PATH } from "../../../worker/api.ts";
import { conversionOf, useStore } from "../../state/store.ts";
import { DiagnosticList } from "./diagnostic-list.tsx";

export function ProblemsPanel() {
  const { request, diagnostics = [] } = useStore(conversionOf) ?? {};
  const files = useMemo(
    () => [
      ...(request?.files ?? []),
      ...(request?.previousFiles ?? []),
      { path: PREVIOUS_PATH, text: request?.previous ?? "" },
    ],
    [request],
  );
  if (diagnostics.length === 0)
    return (
      <div className="empty">
        <p>No problems. Whatever cannot be carried over is listed here, at its place.</p>
      </div>
    );
  return (
    <div className="scroll">
      <DiagnosticList label="Problems" diagnostics={diagnostics} files={files} />
    </div>
  );
}
