import { useId, useState } from "react";
import { type OptionSpec, type OptionValue, splitNames } from "../../../engine/options.ts";
import { setOptions } from "../../state/editing.ts";

interface Props {
  spec: OptionSpec;
  value: OptionValue;
  /** Why the option cannot be used now. */
  disabledBecause?: string;
  onHint(hint: { name: string; text: string }): void;
}

export function OptionControl({ spec, value, disabledBecause, onHint }: Props) {
  const id = useId();
  const help = disabledBecause ? `Not in the classic target: ${disabledBecause}` : spec.help;
  const hint = () => onHint({ name: spec.name, text: help });
  const shared = {
    id,
    "aria-describedby": `${id}-help`,
    disabled: disabledBecause !== undefined,
    onFocus: hint,
  };
  const set = (next: unknown) => setOptions({ [spec.name]: next });
  return (
    <div className={`option option-${spec.kind}`} title={help} onPointerEnter={hint}>
      {spec.kind === "flag" && (
        <input
          type="checkbox"
          {...shared}
          checked={value === true && !disabledBecause}
          onChange={(event) => set(event.target.checked)}
        />
      )}
      <label htmlFor={id}>{spec.name}</label>
      {spec.kind === "choice" && (
        <select {...shared} value={`${value}`} onChange={(event) => set(event.target.value)}>
          {spec.choices.map((choice) => (
            <option key={choice}>{choice}</option>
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
  ...rest
}: {
  text: string;
  onText(text: string): void;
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
      onBlur={() => setTyped(undefined)}
      onChange={({ target }) => {
        setTyped(target.value);
        onText(target.value);
      }}
    />
  );
}
