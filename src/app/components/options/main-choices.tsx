import {
  type Direction,
  OPTIONS,
  type OptionValues,
  PRESETS,
  TO_PROTO_PRESETS,
} from "../../../engine/options.ts";
import { TARGETS } from "../../../engine/targets.ts";
import { setOptions } from "../../state/editing.ts";
import { type Hint, OptionControl } from "./option-control.tsx";

const LABELS = new Map(Object.entries(TARGETS).map(([name, { label }]) => [name, label]));
const CUSTOM = "Custom";
/** The presets' keys are exported, so they keep their released wording. */
const presetLabel = (key: string) => (key === "CLI defaults" ? "Defaults" : key);
const BY_DIRECTION: Record<Direction, { presets: Record<string, OptionValues>; help: string }> = {
  "to-schema": {
    presets: PRESETS,
    help: "Sets all the toggles at once, for what protobuf prints or all that it accepts",
  },
  "to-proto": {
    presets: TO_PROTO_PRESETS,
    help: "Sets all the toggles at once, for a fresh start with gRPC or for JSON that must go on parsing",
  },
};

interface Props {
  direction: Direction;
  options: OptionValues;
  onHint(hint: Hint | undefined): void;
}

/** The target, where the direction has one, and the preset. */
export function MainChoices({ direction, options, onHint }: Props) {
  const { presets, help } = BY_DIRECTION[direction];
  const flags = OPTIONS[direction].filter(({ kind }) => kind === "flag").map(({ name }) => name);
  const target = OPTIONS[direction].find(({ name }) => name === "target");
  const names = Object.keys(presets);
  const preset =
    names.find((name) => flags.every((flag) => options[flag] === presets[name]?.[flag])) ?? CUSTOM;
  const applyPreset = (name: unknown) =>
    setOptions(Object.fromEntries(flags.map((flag) => [flag, presets[`${name}`]?.[flag] ?? false])));
  const choices = preset === CUSTOM ? [CUSTOM, ...names] : names;
  const spec = {
    name: "preset",
    label: "Preset",
    kind: "choice",
    default: preset,
    choices,
    group: "",
    help,
  } as const;
  return (
    <div className="main-choices">
      {target && (
        <OptionControl
          spec={target}
          hidesFlag
          labelOf={(choice) => LABELS.get(choice) ?? choice}
          value={options.target ?? target.default}
          onHint={onHint}
        />
      )}
      <OptionControl
        spec={spec}
        hidesFlag
        labelOf={presetLabel}
        value={preset}
        onChange={applyPreset}
        onHint={onHint}
      />
    </div>
  );
}
