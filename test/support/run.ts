import { spawnSync } from "node:child_process";

/** Runs a program to its end. Throws if it cannot be started. */
export function runProgram(command, args, options) {
  const result = spawnSync(command, args, { encoding: "utf8", maxBuffer: 1 << 30, ...options });
  if (result.error) throw result.error;
  return result;
}
