const PATHS = {
  chevron: "M4.5 6.5 8 10l3.5-3.5",
  up: "M4.5 9.5 8 6l3.5 3.5",
  braces: "M6 2.5c-3 0-.5 5.5-3.5 5.5C5.5 8 3 13.5 6 13.5M10 2.5c3 0 .5 5.5 3.5 5.5C10.5 8 13 13.5 10 13.5",
  close: "m4.5 4.5 7 7m0-7-7 7",
  plus: "M8 3.5v9M3.5 8h9",
  pencil: "m3 13 .6-2.8 7-7 2.2 2.2-7 7z",
  copy: "M5.5 5.5h8v8h-8zM10.5 3V2.5h-8v8H3",
  download: "M8 2.5v8m-3-3 3 3 3-3M3 13.5h10",
  swap: "M13 5.5H3L5.5 3M3 10.5h10L10.5 13",
  link: "m6.5 9.5 3-3M7 4.5l1-1a2.8 2.8 0 0 1 4.5 4.5l-1 1M9 11.5l-1 1A2.8 2.8 0 0 1 3.5 8l1-1",
  open: "M8 10.5v-8m-3 3 3-3 3 3M3 13.5h10",
  wrap: "M2.5 3.5h11M2.5 8h8.8a2.2 2.2 0 0 1 0 4.5H8m1.5-1.7L7.8 12.5l1.7 1.7M2.5 12.5H5",
  sliders:
    "M2 5h6m3.5 0H14M2 11h2.5M8 11h6M9.75 3.25a1.75 1.75 0 1 0 0 3.5 1.75 1.75 0 0 0 0-3.5M6.25 9.25a1.75 1.75 0 1 0 0 3.5 1.75 1.75 0 0 0 0-3.5",
  theme: "M13.5 9.5A5.8 5.8 0 0 1 6.5 2.5a5.8 5.8 0 1 0 7 7",
  valid: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M5.5 8.2l1.8 1.8 3.2-3.7",
  error: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M6 6l4 4m0-4-4 4",
  warning: "M8 2.5 14 13H2zM8 6.5v3m0 1.7v.1",
  note: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M8 7.5V11m0-5.8v.1",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg className={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
