import { lazy, Suspense } from "react";
import { Boundary } from "../components/widgets/boundary.tsx";
import { PlainEditor } from "./plain-editor.tsx";
import type { EditorProps } from "./props.ts";

const afterFirstPaint = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
const MonacoEditor = lazy(() => afterFirstPaint().then(() => import("./monaco-editor.tsx")));

export function Editor(props: EditorProps) {
  const plain = <PlainEditor {...props} />;
  return (
    <div className="editor">
      <Boundary fallback={() => plain}>
        <Suspense fallback={plain}>
          <MonacoEditor {...props} />
        </Suspense>
      </Boundary>
    </div>
  );
}
