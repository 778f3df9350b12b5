import { usePreferences } from "../state/preferences.ts";
import { setReveal } from "../state/view.ts";
import type { EditorProps } from "./props.ts";

/** Stands in while Monaco loads, or if it cannot. */
export function PlainEditor({ pane, label, text, onChange, placeholder }: EditorProps) {
  const wrapsLines = usePreferences((state) => state.wrapsLines);
  return (
    <textarea
      className="plain-editor"
      aria-label={label}
      value={text}
      readOnly={!onChange}
      placeholder={placeholder}
      spellCheck={false}
      wrap={wrapsLines ? "soft" : "off"}
      onChange={({ target: { value }, nativeEvent }) => {
        const isPaste = nativeEvent instanceof InputEvent && nativeEvent.inputType === "insertFromPaste";
        onChange?.(value, isPaste ? nativeEvent.data?.replace(/\r\n?/g, "\n") : undefined);
      }}
      // Whoever is typing here when Monaco arrives carries on there.
      onSelect={({ currentTarget: { selectionStart: start, selectionEnd: end } }) =>
        setReveal(pane, { span: { start, end } })
      }
      onBlur={({ relatedTarget }) => relatedTarget && setReveal(pane, undefined)}
    />
  );
}
