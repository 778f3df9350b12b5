import type { Output } from "../engine/index.ts";
import type { Choice, Focus, Request } from "./api.ts";
import type { Session } from "./session.ts";

export function shownOutput({ outputs }: Session, { output }: Choice): Output | undefined {
  return outputs.find(({ name }) => name === output) ?? outputs[0];
}

export function subjectFor(session: Session, choice: Choice): string | undefined {
  return (
    session.subjectNamed(choice.message) ??
    session.subjectNamed(shownOutput(session, choice)?.typeName) ??
    session.subjects[0]
  );
}

/** The choice after following a focus. What the user picked stays for as long as it exists. */
export function follow(session: Session, request: Request, focus: Focus | undefined): Choice {
  const current = { output: request.output, message: request.message };
  const name = focus && typeAt(session, request, focus.at);
  if (!focus || name === undefined) return current;
  const { outputs, subjects } = session;
  const hasOutput = outputs.some((output) => output.name === current.output);
  const own = outputs.find(({ typeName }) => typeName === name) ?? session.outputOf?.(name);
  const output = focus.keepsOutput && hasOutput ? current.output : (own?.name ?? current.output);
  if (focus.keepsMessage && session.subjectNamed(current.message))
    return { output, message: current.message };
  if (focus.keepsOutput && hasOutput) return current;
  // A payload is not meant for an enum, so it stays with its message.
  const meant = subjects.includes(name) ? name : subjectFor(session, current);
  return { output, message: meant === subjectFor(session, { output }) ? undefined : meant };
}

function typeAt(session: Session, { files, active }: Request, at: Focus["at"]): string | undefined {
  const path = files[active]?.path;
  if (typeof at !== "number") return session.main(at === "file" ? path : undefined);
  return session.outline(path).find(({ span }) => span.start <= at && at <= span.end)?.name;
}
