import { join } from "node:path";
import { expect, test } from "vitest";
import { registryOf } from "../judges/buf.ts";
import { filesIn, twinschema } from "../support/commands.ts";
import { ROOT, withFolder } from "../support/files.ts";
import { runProgram } from "../support/run.ts";

const CASES = join(ROOT, "test/cases/to-proto");
const inCase = (use) =>
  withFolder(filesIn(join(CASES, "shared-types")), (cwd) =>
    use(
      (...args) => twinschema(["to-proto", "--strict", ...args], { cwd }),
      (folder) => filesIn(join(cwd, folder)),
    ),
  );

test("without split, outputs that repeat a type are written with a warning that offers it", () =>
  inCase((run, read) => {
    const { status, stderr } = run("-o", "out", "charged.json", "refunded.json");
    expect(stderr).toMatch(
      /warning: charged.proto and refunded.proto both declare example.v1.Money.*split=files/,
    );
    expect(status).toBe(1);
    expect(read("out")["refunded.proto"]).toContain("message Money");
    expect(run("-o", "other", "money.json", "user").status).toBe(0);
  }));

test("with split=files they compile together, and come back the same under --previous", () =>
  inCase(async (run, read) => {
    const args = ["--opt", "split=files", "charged.json", "refunded.json", "user", "team"];
    expect(run("-o", "out", ...args).status).toBe(0);
    const names = ["charged", "money", "refunded", "team/created", "user/created"].map(
      (name) => `${name}.proto`,
    );
    expect(Object.keys(read("out")).sort()).toEqual(names);
    expect((await registryOf(read("out"))).getMessage("example.v1.Money").file.name).toBe("money");
    expect(run("-o", "again", "--previous", "out", ...args).status).toBe(0);
    expect(read("again")).toEqual(read("out"));
    expect(run("-o", "none", "--previous", "user", ...args).stderr).toContain("user has no .proto file");
  }));

test.each([
  ["none", "message Common"],
  ["files", 'import "common.proto"'],
])("a thousand files that refer to one are converted with split=%s", (split, text) =>
  withFolder({}, (cwd) => {
    runProgram(process.execPath, [join(CASES, "shared-ref-quadratic/make.mjs"), "1000", "d"], { cwd });
    expect(twinschema(["to-proto", "--opt", `split=${split}`, "-o", "out", "d"], { cwd }).status).toBe(0);
    const outputs = filesIn(join(cwd, "out"));
    expect(Object.keys(outputs)).toHaveLength(1001);
    expect(outputs["f999.proto"]).toContain(text);
  }),
);
