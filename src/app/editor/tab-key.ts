import { monaco } from "./monaco.ts";

/** Tab indents only while someone is editing: not on the way through the page, and not after Escape. */
export function keepTabFree(editor: monaco.editor.IStandaloneCodeEditor): void {
  const movesFocus = (tabFocusMode: boolean) => {
    const value = tabFocusMode || editor.getOption(monaco.editor.EditorOption.readOnly);
    if (editor.getRawOptions().tabFocusMode !== value) editor.updateOptions({ tabFocusMode: value });
  };
  movesFocus(true);
  editor.onDidBlurEditorText(() => movesFocus(true));
  editor.onKeyDown(({ keyCode }) => {
    if (keyCode !== monaco.KeyCode.Tab && keyCode !== monaco.KeyCode.Shift)
      movesFocus(keyCode === monaco.KeyCode.Escape);
  });
  editor.onMouseUp(() => movesFocus(false));
}
