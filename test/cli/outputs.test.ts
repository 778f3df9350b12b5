import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, lstatSync, statSync, symlinkSync, watch } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { filesIn, TWINSCHEMA, twinschema } from "../support/commands.ts";
import { PROTO3 } from "../support/engine.ts";
import { readCase, withFolder } from "../support/files.ts";

const METER = readCase("to-schema/write-keeps-old-file/meter.json");

test("write-keeps-old-file: a write that fails leaves the old file whole, and nothing beside it", () =>
  withFolder({ "meter.json": METER }, (cwd) => {
    twinschema(["to-proto", "-o", "out", "meter.json"], { cwd });
    const before = filesIn(join(cwd, "out"));
    expect(before["meter.proto"].length).toBeGreaterThan(1024);
    // The limit on a file's size stands in for a full disk.
    const line = `trap '' XFSZ; ulimit -f 1; "$0" "$1" to-proto --previous out/meter.proto -o out meter.json`;
    const failed = spawnSync("bash", ["-c", line, process.execPath, TWINSCHEMA], { cwd, encoding: "utf8" });
    expect(failed).toMatchObject({ status: 1, stderr: expect.stringMatching(/^out\/meter.proto.*error/) });
    expect(filesIn(join(cwd, "out"))).toEqual(before);
    const fresh = line.replace("-o out", "-o new");
    expect(spawnSync("bash", ["-c", fresh, process.execPath, TWINSCHEMA], { cwd }).status).toBe(1);
    expect(filesIn(join(cwd, "new"))).toEqual({});
  }));

test("Ctrl-C ends the run, and leaves each file with its old or its new content", () => {
  const names = Array.from({ length: 3000 }, (_, index) => `M${index}`);
  const files = Object.fromEntries(names.map((name) => [`out/${name}.json`, "old"]));
  files["a.proto"] = PROTO3 + names.map((name) => `message ${name} {}`).join("\n");
  return withFolder(files, async (cwd) => {
    const watcher = watch(join(cwd, "out"));
    const child = spawn(process.execPath, [TWINSCHEMA, "to-schema", "-o", "out", "a.proto"], { cwd });
    watcher.once("change", () => child.kill("SIGINT"));
    const [, signal] = await once(child, "exit");
    watcher.close();
    expect(signal).toBe("SIGINT");
    const written = Object.entries(filesIn(join(cwd, "out")));
    expect(written).toHaveLength(names.length);
    for (const [name, text] of written)
      if (text !== "old") expect(`${JSON.parse(text).title}.json`).toBe(name);
  });
});

test("an output that is a link stays one, and its file keeps its permissions", () =>
  withFolder({ "a.proto": `${PROTO3}message M {}`, "kept/M.json": "old", "out/other": "" }, (cwd) => {
    chmodSync(join(cwd, "kept/M.json"), 0o640);
    symlinkSync("../kept/M.json", join(cwd, "out/M.json"));
    expect(twinschema(["to-schema", "-o", "out", "a.proto"], { cwd }).status).toBe(0);
    expect(lstatSync(join(cwd, "out/M.json")).isSymbolicLink()).toBe(true);
    expect(statSync(join(cwd, "kept/M.json")).mode & 0o777).toBe(0o640);
    expect(filesIn(join(cwd, "kept"))).toEqual({ "M.json": expect.stringContaining('"title": "M"') });
  }));
