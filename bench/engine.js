import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import protobuf from "protobufjs";
import { checkerForProto, compileProto, toProto, toSchemas } from "../dist/library/index.js";
import { COMMAND, FILES, OPENAPI, PROTOS, ROOT, race, readProto, report } from "./measure.js";

const PROTOC = process.env.PROTOC || "protoc";
const OPENAI = join(OPENAPI, "openai.yaml");
const PEAK_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";

/** Only PATH is set: NODE_EXTRA_CA_CERTS alone can double Node's start-up. */
function run(program, ...args) {
  const { status, stderr } = spawnSync(program, args, {
    env: { PATH: process.env.PATH },
    cwd: PROTOS,
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  return stderr;
}

const peakMegabytes = (...args) =>
  Number(/peak (\d+)/.exec(run(process.execPath, "--import", PEAK_MEMORY, COMMAND, ...args))[1]) / 1024;

async function wholeProcess(folder) {
  for (const [name, target, runs] of [
    ["dlp", 3.5, 11],
    ["compute", 1.3, 7],
  ]) {
    let count = 0;
    const args = () => ["to-schema", "-o", join(folder, `${name}${++count}`), FILES[name]];
    const [ours, theirs] = await race(
      runs,
      () => run(process.execPath, COMMAND, ...args()),
      () => run(PROTOC, "--include_source_info", `-o${join(folder, "set")}`, FILES[name]),
    );
    const written = readdirSync(join(folder, `${name}1`)).map(
      (file) => statSync(join(folder, `${name}1`, file)).size,
    );
    const size = `${written.length} files, ${(written.reduce((a, b) => a + b) / 2 ** 20).toFixed(0)} MB`;
    report(
      `to-schema -o, ${name}`,
      ours / theirs,
      target,
      "x",
      `${ours.toFixed(0)} ms, protoc ${theirs.toFixed(0)} ms; ${size}`,
    );
    if (name === "compute")
      report("to-schema -o, compute, peak memory", peakMegabytes(...args()), 1024, "MB");
  }
}

async function largeDocument(folder) {
  if (!existsSync(OPENAI)) {
    console.log("skipped to-proto, openai.yaml: CORPUS_OPENAPI does not point at it");
    return;
  }
  const parse = `require(${JSON.stringify(join(ROOT, "node_modules/yaml"))}).parse(fs.readFileSync(process.argv[1], "utf8"), { maxAliasCount: -1 })`;
  const [ours, theirs] = await race(
    7,
    () => run(process.execPath, COMMAND, "to-proto", "-o", folder, OPENAI),
    () => run(process.execPath, "-e", parse, OPENAI),
  );
  report(
    "to-proto, openai.yaml",
    ours / theirs,
    1.8,
    "x",
    `${ours.toFixed(0)} ms, yaml ${theirs.toFixed(0)} ms`,
  );
}

async function frontEnd() {
  for (const [name, path] of Object.entries(FILES)) {
    const text = readProto(path);
    const jobs = [
      () => compileProto([{ path, text }]),
      () => protobuf.parse(text, { alternateCommentMode: true, keepCase: true }),
    ];
    await race(name === "dlp" ? 20 : 3, ...jobs);
    const [ours, theirs] = await race(name === "dlp" ? 31 : 11, ...jobs);
    report(
      `front end, ${name}`,
      ours / theirs,
      0.5,
      "x",
      `${ours.toFixed(1)} ms with built-in imports and linking, protobufjs.parse ${theirs.toFixed(1)} ms`,
    );
  }
}

const times = (count, write) => Array.from({ length: count }, (_, index) => write(index));
const proto = (count) =>
  `syntax = "proto3";\n${times(count, (n) => `// Number ${n}.\nmessage M${n} { string a = 1; repeated int64 b = 2; M${n >> 1} up = 3; }`).join("\n")}`;
const schema = (count) =>
  JSON.stringify({
    $defs: Object.fromEntries(
      times(count, (n) => [
        `M${n}`,
        {
          type: "object",
          properties: {
            a: { type: "string", minLength: 1 },
            b: { enum: ["x", "y"] },
            up: { $ref: `#/$defs/M${n >> 1}` },
          },
        },
      ]),
    ),
  });
const LIST =
  'syntax = "proto3"; message List { repeated Item items = 1; } message Item { string a = 1; int64 b = 2; }';
const payload = (count) =>
  JSON.stringify({ items: times(count * 10, (n) => ({ a: `item ${n}`, b: `${n}` })) });

async function scaling(folder) {
  const { value: model } = await compileProto([{ path: "list.proto", text: LIST }]);
  const { value: checker } = await checkerForProto(model, model.types.get("List"));
  writeFileSync(join(folder, "list.proto"), LIST);
  const out = ["-o", join(folder, "out")];
  const subjects = [
    [
      "to-schema",
      proto,
      async (source) => toSchemas((await compileProto([source])).value, { bundle: true }).value[0].text(),
      ["to-schema", "--opt", "bundle", ...out],
    ],
    ["to-proto", schema, (source) => toProto({ schema: source }), ["to-proto", ...out]],
    [
      "validation",
      payload,
      (source) => checker.check(source),
      ["validate", "--against", join(folder, "list.proto")],
    ],
  ];
  for (const [name, make, job, args] of subjects) {
    const sources = [1000, 10_000].map((count) => ({
      path: join(folder, `${name}${count}`),
      text: make(count),
    }));
    // Ten small runs against one large, so that both pay for the garbage that they make.
    const [small, large] = await race(
      7,
      async () => {
        for (let run = 0; run < 10; run++) await job(sources[0]);
      },
      () => job(sources[1]),
    );
    report(
      `ten times the input, ${name}, time`,
      (10 * large) / small,
      12,
      "x",
      `${(small / 10).toFixed(0)} ms to ${large.toFixed(0)} ms`,
    );
    for (const { path, text } of sources) writeFileSync(path, text);
    const [less, more] = sources.map(({ path }) => peakMegabytes(...args, path));
    report(
      `ten times the input, ${name}, memory`,
      more / less,
      12,
      "x",
      `${less.toFixed(0)} MB to ${more.toFixed(0)} MB`,
    );
  }
}

export async function benchEngine() {
  const folder = mkdtempSync(join(tmpdir(), "twinschema-bench-"));
  try {
    await wholeProcess(folder);
    await largeDocument(folder);
    await frontEnd();
    await scaling(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
