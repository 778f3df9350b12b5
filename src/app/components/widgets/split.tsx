import { type ReactNode, useState } from "react";
import { Group, Panel, Separator } from "react-resizable-panels";
import { type Shares, usePreferences } from "../../state/preferences.ts";

interface Props {
  /** The name under which its divider's place is remembered. */
  name: string;
  label: string;
  isVertical?: boolean;
  /** In pixels, for each side. */
  least: [number, number];
  lastSize?: string;
  children: [ReactNode, ReactNode];
}

export function Split({ name, label, isVertical, least, lastSize, children: [first, last] }: Props) {
  const [remembered] = useState(() => usePreferences.getState().dividers[name]);
  const remember = (shares: Shares, { isUserInteraction }: { isUserInteraction: boolean }) => {
    if (isUserInteraction)
      usePreferences.setState(({ dividers }) => ({ dividers: { ...dividers, [name]: shares } }));
  };
  return (
    <Group
      orientation={isVertical ? "vertical" : "horizontal"}
      defaultLayout={remembered}
      onLayoutChanged={remember}
    >
      <Panel id={`${name}-first`} minSize={least[0]}>
        {first}
      </Panel>
      <Separator className="separator" aria-label={label} />
      <Panel id={`${name}-last`} minSize={least[1]} defaultSize={lastSize}>
        {last}
      </Panel>
    </Group>
  );
}
