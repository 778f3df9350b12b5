import { useState } from "react";
import { OPTIONS, type OptionValues, PRESETS } from "../../../engine/options.ts";
import { bufConfig, protocCommand, twinschemaCommand } from "../../sharing/commands.ts";
import { setOptions } from "../../state/editing.ts";
import { currentRequest } from "../../state/engine.ts";
import { copyAndSay } from "../../state/exporting.ts";
import { conversionOf, sideOf, useStore } from "../../state/store.ts";
import { Icon } from "../widgets/icon.tsx";
import { Menu } from "../widgets/popover.tsx";
import { OptionControl } from "./option-control.tsx";

const FLAGS = OPTIONS["to-schema"].filter(({ kind }) => kind === "flag").map(({ name }) => name);
const PRESET_LIST: [string, OptionValues][] = Object.entries(PRESETS);

export function OptionsBar({ startsOpen }: { startsOpen: boolean }) {
  const direction = useStore((state) => state.direction);
  const options = useStore((state) => sideOf(state).options);
  const hasPrevious = useStore((state) => Boolean(sideOf(state).previous));
  const [isOpen, setOpen] = useState(startsOpen);
  const [hint, setHint] = useState<{ name: string; text: string }>();
  const specs = OPTIONS[direction].filter(({ name }) => name !== "target");
  const count = specs.filter(({ name }) => name in options).length;
  const shownHint = specs.some(({ name }) => name === hint?.name) ? hint : undefined;
  return (
    <section className="options" aria-label="Options">
      <div className="options-head">
        <button
          type="button"
          className="button disclosure"
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        >
          <Icon name="chevron" />
          Options{count > 0 && <span className="count">{count}</span>}
        </button>
        {direction === "to-schema" ? (
          <TargetAndPreset options={options} />
        ) : (
          <button
            type="button"
            className="button outlined"
            onClick={() => useStore.setState({ dialog: "previous" })}
          >
            Keep numbers from…{hasPrevious && <span className="count">on</span>}
          </button>
        )}
        <p className="options-hint" aria-hidden="true">
          {isOpen &&
            (shownHint ? (
              <>
                <code>{shownHint.name}</code> {shownHint.text}
              </>
            ) : (
              "Point at an option to see what it does."
            ))}
        </p>
        <div className="options-commands" hidden={!isOpen && !startsOpen}>
          <button type="button" className="button" onClick={() => useStore.setState({ dialog: "flags" })}>
            Set from flags…
          </button>
          <CopyAs isToSchema={direction === "to-schema"} />
        </div>
      </div>
      <div className="option-groups" hidden={!isOpen}>
        {[...new Set(specs.map(({ group }) => group))].map((group) => (
          <fieldset key={group}>
            <legend>{group}</legend>
            {specs
              .filter((spec) => spec.group === group)
              .map((spec) => (
                <OptionControl
                  key={spec.name}
                  spec={spec}
                  value={options[spec.name] ?? spec.default}
                  disabledBecause={options.target === "classic" ? spec.notInClassic : undefined}
                  onHint={setHint}
                />
              ))}
          </fieldset>
        ))}
      </div>
    </section>
  );
}

function TargetAndPreset({ options }: { options: OptionValues }) {
  const target = OPTIONS["to-schema"].find(({ name }) => name === "target");
  const [preset = ""] =
    PRESET_LIST.find(([, values]) => FLAGS.every((name) => options[name] === values[name])) ?? [];
  const applyPreset = (name: string) => {
    const [, values] = PRESET_LIST.find(([candidate]) => candidate === name) ?? [];
    setOptions(Object.fromEntries(FLAGS.map((flag) => [flag, values?.[flag] ?? false])));
  };
  return (
    <>
      <label className="labelled">
        <span>Target</span>
        <select
          aria-label="Target"
          title={target?.help}
          value={`${options.target ?? target?.default}`}
          onChange={(event) => setOptions({ target: event.target.value })}
        >
          {target?.kind === "choice" &&
            target.choices.map((choice) => <option key={choice}>{choice}</option>)}
        </select>
      </label>
      <label className="labelled">
        <span>Preset</span>
        <select aria-label="Preset" value={preset} onChange={(event) => applyPreset(event.target.value)}>
          {preset === "" && <option value="">Custom</option>}
          {PRESET_LIST.map(([name]) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </label>
    </>
  );
}

function CopyAs({ isToSchema }: { isToSchema: boolean }) {
  const item = (label: string, write: typeof twinschemaCommand) => ({
    label,
    run: () =>
      copyAndSay(
        write(currentRequest(), conversionOf(useStore.getState())?.good?.importRoots ?? []),
        `the ${label}`,
      ),
  });
  const forPlugin = isToSchema
    ? [item("protoc command", protocCommand), item("buf.gen.yaml", bufConfig)]
    : [];
  return <Menu label="Copy as…" items={[item("twinschema command", twinschemaCommand), ...forPlugin]} />;
}
