import { OPTIONS, type OptionValues, PRESETS } from "../../../engine/options.ts";
import { setOptions } from "../../state/editing.ts";
import { type Hint, OptionControl } from "./option-control.tsx";

const FLAGS = OPTIONS["to-schema"].filter(({ kind }) => kind === "flag").map(({ name }) => name);
const PRESET_LIST: [string, OptionValues][] = Object.entries(PRESETS);
const CUSTOM = "Custom";

export function TargetAndPreset({ options, onHint }: { options: OptionValues; onHint(hint: Hint): void }) {
  const target = OPTIONS["to-schema"].find(({ name }) => name === "target");
  const [preset = CUSTOM] =
    PRESET_LIST.find(([, values]) => FLAGS.every((name) => options[name] === values[name])) ?? [];
  const applyPreset = (name: unknown) => {
    const [, values] = PRESET_LIST.find(([candidate]) => candidate === name) ?? [];
    setOptions(Object.fromEntries(FLAGS.map((flag) => [flag, values?.[flag] ?? false])));
  };
  const presets = {
    name: "Preset",
    kind: "choice",
    default: preset,
    choices: [...(preset === CUSTOM ? [CUSTOM] : []), ...Object.keys(PRESETS)],
    group: "",
    help: "Sets all the toggles at once, for what protobuf prints or all that it accepts",
  } as const;
  return (
    <div className="main-choices">
      {target && (
        <OptionControl
          spec={target}
          label="Target"
          value={options.target ?? target.default}
          onHint={onHint}
        />
      )}
      <OptionControl spec={presets} value={preset} onChange={applyPreset} onHint={onHint} />
    </div>
  );
}
