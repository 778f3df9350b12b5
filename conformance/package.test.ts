import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { protoc } from "../test/judges/protoc.ts";
import { PROTO3 } from "../test/support/engine.ts";
import { ROOT, withFolder } from "../test/support/files.ts";

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });

/** A repository of its own, so that this also tests changes that are not committed yet. */
function copyOfProject(folder) {
  const copy = join(folder, "project");
  const paths = run(ROOT, "git", "ls-files", "-co", "--exclude-standard").trim().split("\n");
  for (const path of paths.filter((name) => existsSync(join(ROOT, name))))
    cpSync(join(ROOT, path), join(copy, path));
  return copy;
}

const SOURCES = {
  tarball(folder) {
    const copy = copyOfProject(folder);
    cpSync(join(ROOT, "dist"), join(copy, "dist"), { recursive: true });
    run(copy, "npm", "pkg", "delete", "scripts.prepare");
    return join(copy, run(copy, "npm", "pack", "--silent").trim());
  },
  "git URL"(folder) {
    const copy = copyOfProject(folder);
    run(copy, "git", "init");
    run(copy, "git", "add", ".");
    run(copy, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "Test");
    return `git+file://${copy}`;
  },
};

const USE = `import { compileProto, type Output, toSchemas } from "twinschema";
const { value } = await compileProto([{ path: "a.proto", text: "message A {}" }]);
const outputs: Output[] = (value && toSchemas(value, { target: "draft-07" }).value) ?? [];
// @ts-expect-error: the options are typed
value && toSchemas(value, { target: "draft-99" });
console.log(outputs[0]?.name);
`;

test.each(Object.keys(SOURCES))("installed from a %s, the package serves, converts and has types", (kind) =>
  withFolder(
    {
      "app/package.json": '{"type": "module"}',
      "app/use.ts": USE,
      "app/a.proto": `${PROTO3}import "google/type/date.proto"; message A { google.type.Date d = 1; }`,
    },
    async (folder) => {
      const app = join(folder, "app");
      const bin = (name) => join(app, "node_modules/.bin", name);
      run(app, "npm", "install", "--no-audit", "--no-fund", SOURCES[kind](folder));
      expect(
        readdirSync(join(app, "node_modules")).filter((name) =>
          /react|monaco|zustand|vite|fflate/.test(name),
        ),
      ).toEqual([]);

      for (const build of ["site", "commands", "library"])
        expect(readdirSync(join(app, "node_modules/twinschema/dist", build))).toContain(
          "third-party-licenses.txt",
        );

      const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
      for (const name of ["twinschema", "protoc-gen-jsonschema"])
        expect([run(app, bin(name), "--version"), run(app, bin(name), "--help")]).toEqual([
          `${version}\n`,
          expect.stringContaining("enforce_oneof"),
        ]);
      run(app, bin("twinschema"), "to-schema", "-o", ".", "a.proto");
      expect(run(app, bin("twinschema"), "to-proto", "A.json")).toContain("int32 year");
      expect(run(app, bin("twinschema"), "validate", "--against", "A.json", "package.json")).toContain(
        "valid",
      );
      expect(
        protoc(
          [`--plugin=${bin("protoc-gen-jsonschema")}`, "--jsonschema_out=.", "google/protobuf/empty.proto"],
          { cwd: app },
        ).status,
      ).toBe(0);

      run(
        app,
        join(ROOT, "node_modules/.bin/tsc"),
        "--strict",
        "--module",
        "nodenext",
        "--target",
        "es2022",
        "use.ts",
      );
      expect(run(app, process.execPath, "use.js")).toBe("A.json\n");

      const server = spawn(bin("twinschema"), ["--port", "0"], { cwd: app });
      const page = await fetch(/http\S+/.exec(await once(server.stdout, "data"))[0])
        .then((response) => response.text())
        .finally(() => server.kill());
      expect(page).toContain("<title>Twinschema");
    },
  ),
);
