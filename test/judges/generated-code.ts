import { readdirSync } from "node:fs";
import { join } from "node:path";
import { withFolder } from "../support/files.ts";
import { runProgram } from "../support/run.ts";
import { descriptorSet } from "./protoc.ts";

const PYTHON = process.env.PROTOBUF_PYTHON || "python3";
/** Generated code needs the runtime of its protoc's version, so both are Debian's. */
const DEBIAN_PROTOC = "/usr/bin/protoc";
const JAVA_RUNTIME = "/usr/share/java/protobuf.jar";

function run(command, args, options) {
  try {
    return runProgram(command, args, options);
  } catch (cause) {
    throw new Error(`This test needs ${command}. docs/contributing.md says what to install.`, { cause });
  }
}

/** A line for each of `files` (path to text) that Python's protobuf cannot load. */
export async function pythonErrors(files, includes = []) {
  const script = join(import.meta.dirname, "load-descriptors.py");
  const input = await descriptorSet(files, includes);
  const { status, stdout, stderr } = run(PYTHON, [script, ...Object.keys(files)], { input });
  if (status !== 0) throw new Error(`Python could not judge:\n${stderr}`);
  return stdout;
}

/** Generates code for `files`, and gives the errors of `compile`, which gets the folder and the paths in it. */
function compilerErrors(files, language, compile) {
  return withFolder(files, (cwd) => {
    const generated = run(DEBIAN_PROTOC, [`--${language}_out=.`, ...Object.keys(files)], { cwd });
    if (generated.status !== 0) throw new Error(`protoc refused:\n${generated.stderr}`);
    const { status, stderr } = compile(cwd, readdirSync(cwd, { recursive: true }));
    return status === 0 ? "" : stderr.slice(0, 6000) || "The compiler was stopped.";
  });
}

/** Every generated file has two static arrays of these names, so each file gets names of its own for them. */
function includeLines(path, index) {
  const renames = ["schemas", "file_default_instances"].map(
    (name) => `#undef ${name}\n#define ${name} ${name}${index}\n`,
  );
  return `${renames.join("")}#include "${path}"\n`;
}

export const cppErrors = (files) =>
  compilerErrors(files, "cpp", (cwd, paths) => {
    // One unit for all, because protobuf's own headers take seconds to read.
    const input = paths
      .filter((path) => path.endsWith(".cc"))
      .map(includeLines)
      .join("");
    return run("g++", ["-fsyntax-only", "-w", "-I.", "-xc++", "-"], { cwd, input });
  });

export const javaErrors = (files) =>
  compilerErrors(files, "java", (cwd, paths) => {
    const sources = paths.filter((path) => path.endsWith(".java"));
    return run("javac", ["-nowarn", "-encoding", "UTF-8", "-cp", JAVA_RUNTIME, "-d", "classes", ...sources], {
      cwd,
    });
  });
