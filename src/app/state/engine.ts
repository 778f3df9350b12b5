import type { Diagnostic } from "../../engine/diagnostic.ts";
import { LIMITS } from "../../engine/limits.ts";
import { type Converted, PAYLOAD_PATH, type Request } from "../../worker/api.ts";
import { EngineClient, type Limit } from "../../worker/client.ts";
import { markersIn } from "./markers.ts";
import { conversionOf, type State, sideOf, updateSide, useStore } from "./store.ts";
import { scrollTo } from "./view.ts";
import { requestOf } from "./workspace.ts";

/** Two workers, so that a pattern that never finishes cannot hold up conversion. */
export const converter = new EngineClient();
export const validator = new EngineClient();

export const JOB_LIMIT: Limit = {
  seconds: LIMITS.jobSeconds,
  message: `This took more than ${LIMITS.jobSeconds} seconds, so it was stopped. Your text is untouched.`,
};
export const VALIDATION_LIMIT: Limit = {
  seconds: LIMITS.validationSeconds,
  message: `Checking took more than ${LIMITS.validationSeconds} seconds, so it was stopped.`,
};

const SHOW_BUSY_AFTER = 300;
const CHECK_AFTER = 120;

export const currentRequest = () => requestOf(useStore.getState());

function differing(a: Request | undefined, b: Request): string[] {
  const keys = [
    "direction",
    "files",
    "active",
    "options",
    "output",
    "message",
    "previous",
    "previousFiles",
  ] as const;
  return keys.filter((key) => a?.[key] !== b[key]);
}

/** Whether the output on show is the one for the source and the cursor as they are now. */
export function isSettled(): boolean {
  const state = useStore.getState();
  const conversion = conversionOf(state);
  return (
    differing(conversion?.request, currentRequest()).length === 0 &&
    (!state.focus || Boolean(conversion?.isStale))
  );
}

export async function whileBusy<T>(
  text: string,
  work: (progress: (text: string) => void) => Promise<T>,
): Promise<T> {
  const timer = setTimeout(() => useStore.setState({ busy: text }), SHOW_BUSY_AFTER);
  const result = await work((busy) => useStore.setState({ busy }));
  clearTimeout(timer);
  useStore.setState({ busy: undefined });
  return result;
}

/** Runs `step` again for as long as it was asked for in the meantime. With one reply in flight, none can overtake another. */
export function serialised(step: () => Promise<void>): () => Promise<void> {
  let isWanted = false;
  let running: Promise<void> | undefined;
  const loop = async () => {
    while (isWanted) {
      isWanted = false;
      await step();
    }
    running = undefined;
  };
  return () => {
    isWanted = true;
    running ??= Promise.resolve().then(loop);
    return running;
  };
}

/** Resolves once the output matches the source. */
export const convert = serialised(async () => {
  if (isSettled()) return;
  const request = currentRequest();
  const { focus } = useStore.getState();
  const last = conversionOf(useStore.getState());
  const causes = differing(last?.request, request);
  const { value, diagnostics } = await whileBusy("Converting", () =>
    converter.run("convert", { ...request, focus }, JOB_LIMIT),
  );
  useStore.setState(({ conversions }) => {
    const before = conversions[request.direction];
    const earlier = before?.isReplaced ? undefined : before?.good;
    const settled = { ...request, ...value?.choice };
    const conversion = {
      request: settled,
      diagnostics,
      good: value ? { ...value, request: settled } : earlier,
      isStale: !value,
    };
    return { conversions: { ...conversions, [request.direction]: conversion } };
  });
  // A focus waits while the source is broken, and is dropped if the user has chosen otherwise since.
  if (value && focus && useStore.getState().focus === focus) adopt(value);
  if (value && useStore.getState().revealsSource && isSettled()) revealSource(value);
  const isToggle =
    causes.length > 0 && causes.every((key) => key === "options" || key.startsWith("previous"));
  if (isToggle) await findChanges(last?.good?.shown?.text, value?.shown?.text);
  else if (causes.includes("files")) useStore.setState({ changes: undefined });
});

async function findChanges(before: string | undefined, after: string | undefined): Promise<void> {
  if (before === undefined || after === undefined) return useStore.setState({ changes: undefined });
  const { value: places } = await converter.run("changes", { before, after }, JOB_LIMIT);
  useStore.setState({ changes: { after, places } });
}

/** Makes the choice that a focus led to the work's own, which is what a link or a draft keeps. */
function adopt(converted: Converted): void {
  const { output, message } = sideOf(useStore.getState());
  if (converted.choice.output !== output || converted.choice.message !== message)
    updateSide(converted.choice);
  useStore.setState({ focus: undefined });
}

function revealSource({ shown }: Converted): void {
  const { files, active } = sideOf(useStore.getState());
  const index = files.findIndex(({ path }) => path === shown?.source?.file);
  const span = shown?.source?.span;
  if (index >= 0 && index !== active) updateSide({ active: index });
  useStore.setState({ revealsSource: false });
  if (span && index >= 0) scrollTo("source", span);
}

const check = serialised(async () => {
  const state = useStore.getState();
  const { payload, each } = sideOf(state);
  const conversion = conversionOf(state);
  if (!conversion || conversion.isStale || payload.trim() === "") {
    useStore.setState({ check: undefined });
    return;
  }
  const result = await validator.run(
    "check",
    { request: conversion.request, payload, each },
    VALIDATION_LIMIT,
  );
  useStore.setState({ check: { ...result, payload, direction: state.direction } });
  if (useStore.getState().revealsFinding && sideOf(useStore.getState()).payload === payload)
    revealFinding(result.value?.diagnostics ?? []);
});

function revealFinding(findings: readonly Diagnostic[]): void {
  const span = markersIn(findings, PAYLOAD_PATH)[0]?.span;
  useStore.setState({ revealsFinding: false });
  if (span) scrollTo("payload", span);
}

/** Keeps the output and the verdicts up with the store. */
export function startEngine(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  useStore.subscribe((state: State, before: State) => {
    const [side, earlier] = [sideOf(state), sideOf(before)];
    if (side !== earlier || state.focus !== before.focus) void convert();
    if (
      conversionOf(state) === conversionOf(before) &&
      side.payload === earlier.payload &&
      side.each === earlier.each
    )
      return;
    clearTimeout(timer);
    timer = setTimeout(check, CHECK_AFTER);
  });
  void convert();
}
