import { warn } from "../../state/notices.ts";

/** For phones, where selecting in the editor is poor. */
export function PasteButton({ onPaste }: { onPaste(text: string): void }) {
  const paste = async () => {
    try {
      const text = await navigator.clipboard.readText();
      if (text.trim() === "") warn("The clipboard holds no text.");
      else onPaste(text.replace(/\r\n?/g, "\n"));
    } catch {
      warn("The browser did not allow reading the clipboard. Paste in the editor instead.");
    }
  };
  return (
    <button type="button" className="button outlined phone-only" onClick={paste}>
      Paste
    </button>
  );
}
