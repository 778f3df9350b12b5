import { type FocusEvent, useId, useState } from "react";
import { type OptionSpec, type OptionValue, splitNames } from "../../../engine/options.ts";
import type { Decision } from "../../../engine/targets.ts";
import { setOptions } from "../../state/editing.ts";

/** An option's help, and how far down the window its row is. */
export interface Hint {
  text: string;
  top: number;
}

interface Props {
  spec: OptionSpec;
  /** For a control that is no option of the command. */
  hidesFlag?: boolean;
  value: OptionValue;
  /** Set when the target does not leave this option open. */
  decision?: Decision;
  /** For a choice: what to show in place of each value. */
  labelOf?(choice: string): string;
  /** In place of setting the option of this name. */
  onChange?(value: unknown): void;
  onHint(hint: Hint | undefined): void;
}

export function OptionControl(props: Props) {
  const { spec, hidesFlag, decision, labelOf, onChange, onHint } = props;
  const value = decision?.value ?? props.value;
  const id = useId();
  const help = decision ? `Decided by the target: ${decision.reason}` : spec.help;
  const hint = (row: Element) => onHint({ text: help, top: row.getBoundingClientRect().top });
  const shared = {
    id,
    "aria-describedby": `${id}-help`,
    disabled: decision !== undefined,
    onFocus: ({ target }: FocusEvent) => target.matches(":focus-visible") && hint(target),
    onBlur: () => onHint(undefined),
  };
  const set = onChange ?? ((next: unknown) => setOptions({ [spec.name]: next }));
  return (
    <div
      className={`option option-${spec.kind}`}
      onPointerEnter={({ currentTarget }) => hint(currentTarget)}
      onPointerLeave={() => onHint(undefined)}
    >
      {spec.kind === "flag" && (
        <input
          type="checkbox"
          {...shared}
          checked={value === true}
          onChange={(event) => set(event.target.checked)}
        />
      )}
      <label htmlFor={id}>
        {spec.label}
        {!hidesFlag && (
          <>
            {" "}
            <code>{spec.name}</code>
          </>
        )}
      </label>
      {spec.kind === "choice" && (
        <select {...shared} value={`${value}`} onChange={(event) => set(event.target.value)}>
          {spec.choices.map((choice) => (
            <option key={choice} value={choice}>
              {labelOf?.(choice) ?? choice}
            </option>
          ))}
        </select>
      )}
      {(spec.kind === "text" || spec.kind === "list") && (
        <TextOption
          {...shared}
          placeholder={spec.placeholder}
          text={typeof value === "object" ? value.join("+") : value === spec.default ? "" : `${value}`}
          onText={(text) => set(spec.kind === "list" ? splitNames(text) : text.trim() || spec.default)}
        />
      )}
      <small id={`${id}-help`}>{help}</small>
    </div>
  );
}

/** Shows what is being typed, such as a trailing `+`, until the focus leaves. */
function TextOption({
  text,
  onText,
  onBlur,
  ...rest
}: {
  text: string;
  onText(text: string): void;
  onBlur(): void;
  placeholder: string;
}) {
  const [typed, setTyped] = useState<string>();
  return (
    <input
      type="text"
      {...rest}
      value={typed ?? text}
      spellCheck={false}
      autoCapitalize="off"
      onBlur={() => {
        setTyped(undefined);
        onBlur();
      }}
      onChange={({ target }) => {
        setTyped(target.value);
        onText(target.value);
      }}
    />
  );
}
