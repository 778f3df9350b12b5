import { replaceSide } from "../../state/replacing.ts";
import { sideOf, useStore } from "../../state/store.ts";
import { goTo, TOP } from "../../state/view.ts";
import { blankSide, hasOwnWork } from "../../state/workspace.ts";

function startBlank(): void {
  const { direction } = useStore.getState();
  replaceSide(direction, blankSide(direction));
  goTo("source", TOP);
}

/** Says what the page takes, until the user has given it something. It stands below the editors, so no line moves when it goes. */
export function Welcome() {
  const isUntouched = useStore((state) => !hasOwnWork(sideOf(state)));
  const isBlank = useStore((state) => sideOf(state).files.every(({ text }) => text === ""));
  return (
    isUntouched && (
      <p className="welcome">
        Paste or drop a .proto, a JSON Schema, OpenAPI or plain JSON. Nothing is uploaded.{" "}
        {!isBlank && (
          <button type="button" className="link" onClick={startBlank}>
            Start blank
          </button>
        )}
      </p>
    )
  );
}
