import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { COMMAND, ROOT, race, report } from "./measure.js";

const PROTOVALIDATE = join(ROOT, "../shared/protovalidate");

/** `rule` gives a field's options. */
const protoWith = (rule) => `syntax = "proto3";
import "google/protobuf/timestamp.proto";
import "buf/validate/validate.proto";
message Order {
  string order_id = 1 ${rule('string.pattern = "^order-[0-9]+$"')};
  int64 customer_id = 2 ${rule("int64.gt = 0")};
  Status status = 3 ${rule("enum.defined_only = true")};
  google.protobuf.Timestamp placed_at = 4 ${rule("required = true")};
  repeated Line lines = 5 ${rule('cel = { id: "priced", expression: "this.all(line, line.unit_price > 0.0)" }')};
  bool is_paid = 6;
  message Line { string sku = 1 ${rule("string.min_len = 1")}; int32 quantity = 2 ${rule("int32.gt = 0")}; double unit_price = 3; }
  enum Status { UNKNOWN = 0; OPEN = 1; SHIPPED = 2; }
}`;

const BARE_AJV = `
const { readFileSync } = require("node:fs");
const [schema, records] = process.argv.slice(1).map((path) => readFileSync(path, "utf8"));
const ajv = new (require("ajv/dist/2020"))({ strict: false });
const validate = require("ajv-formats")(ajv).compile(JSON.parse(schema));
let valid = 0;
for (const line of records.split("\\n")) if (line && validate(JSON.parse(line))) valid++;
console.log(valid);`;

const BARE_RULES = `
const { readFileSync } = require("node:fs");
const { createFileRegistry, fromBinary, fromJson } = require("@bufbuild/protobuf");
const { FileDescriptorSetSchema } = require("@bufbuild/protobuf/wkt");
const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(process.argv[1])));
const [type, validator] = [registry.getMessage("Order"), require("@bufbuild/protovalidate").createValidator({ registry })];
let valid = 0;
for (const line of readFileSync(process.argv[2], "utf8").split("\\n"))
  if (validator.validate(type, fromJson(type, JSON.parse(line))).kind === "valid") valid++;
console.log(valid);`;

const PEAK_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";

/** About 230 bytes. */
const order = (index) => ({
  order_id: `order-${index}`,
  customer_id: `${7_000_000 + index}`,
  status: index % 3 ? "OPEN" : "SHIPPED",
  placed_at: new Date(1.7e12 + index * 1000).toISOString(),
  lines: [1, 2].map((line) => ({ sku: `A-${index % 997}`, quantity: line, unit_price: (index % 90) + 0.5 })),
  is_paid: index % 2 === 0,
});
const valid = (index) => JSON.stringify(order(index));
const camelCased = (index) => valid(index).replace(/_(.)/g, (_, letter) => letter.toUpperCase());
const halfInvalid = (index) => JSON.stringify({ ...order(index), ...(index % 2 && { is_paid: "yes" }) });

function node(...args) {
  const result = spawnSync(process.execPath, args, { env: {}, cwd: ROOT, encoding: "utf8" });
  if (result.stdout === "") throw new Error(result.stderr);
  return result;
}

const validate = (against, file) => [COMMAND, "validate", "--against", against, file];
const peakOf = (args) =>
  Number(/peak (\d+)\s*$/.exec(node("--import", PEAK_MEMORY, ...args).stderr)[1]) / 1024;

/** Both sides must count the same records as valid. */
async function compare(title, target, ourArguments, bareArguments, baseline) {
  const [ours, bare] = [ourArguments, bareArguments].map((args) => node(...args).stdout);
  if (!ours.includes(`${bare.trim()} of `))
    throw new Error(`${title}: "${ours.trim()}", but ${baseline} has ${bare}`);
  const [ourTime, bareTime] = await race(
    5,
    () => node(...ourArguments),
    () => node(...bareArguments),
  );
  const detail = `${ourTime.toFixed(0)} ms, ${baseline} ${bareTime.toFixed(0)} ms`;
  report(`validate, ${title}`, ourTime / bareTime, target, "x", detail);
}

export async function benchRecords() {
  const folder = mkdtempSync(join(tmpdir(), "twinschema-"));
  const write = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const lines = (length, record) =>
    write("orders.jsonl", Array.from({ length }, (_, index) => record(index)).join("\n"));
  try {
    const proto = write("order.proto", protoWith(() => "").replace(/import "buf.*/, ""));
    const schema = write("order.json", node(COMMAND, "to-schema", proto).stdout);
    for (const [title, record, target, against] of [
      ["100,000 valid records", valid, 2.5, proto],
      ["the same against their JSON Schema", valid, 2.5, schema],
      ["the same in camelCase", camelCased, 4, proto],
      ["the same with half of them invalid", halfInvalid, 4, proto],
    ]) {
      const file = lines(100_000, record);
      await compare(
        title,
        target,
        validate(against, file),
        ["-e", BARE_AJV, schema, file],
        "JSON.parse and Ajv",
      );
    }
    if (existsSync(PROTOVALIDATE)) {
      cpSync(join(PROTOVALIDATE, "buf/validate/validate.proto"), join(folder, "buf/validate/validate.proto"));
      const [ruled, set] = [join(folder, "ruled.proto"), join(folder, "ruled.binpb")];
      write(
        "ruled.proto",
        protoWith((rule) => `[(buf.validate.field).${rule}]`),
      );
      spawnSync(join(ROOT, "node_modules/.bin/buf"), ["build", "--path", "ruled.proto", "-o", set], {
        cwd: folder,
        stdio: "inherit",
      });
      rmSync(join(folder, "buf"), { recursive: true });
      const file = lines(20_000, valid);
      await compare(
        "20,000 records with rules",
        1.5,
        validate(ruled, file),
        ["-e", BARE_RULES, set, file],
        "fromJson and protovalidate",
      );
    } else console.log("skipped validate with rules, whose baseline needs ../shared/protovalidate");
    report(
      "validate, 400,000 records, peak memory",
      peakOf(validate(proto, lines(400_000, valid))),
      250,
      "MB",
    );
    await benchLargePayload(validate(proto, write("large.json", largeOrder())));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** 30 MB, in 720,000 values. */
function largeOrder() {
  const line = (index) => ({
    sku: `A-${index}-${"x".repeat(120)}`,
    quantity: index,
    unit_price: index + 0.5,
  });
  return JSON.stringify({ ...order(0), lines: Array.from({ length: 180_000 }, (_, index) => line(index)) });
}

async function benchLargePayload(args) {
  const parse = [
    "-e",
    'console.log(typeof JSON.parse(require("node:fs").readFileSync(process.argv[1], "utf8")))',
    args.at(-1),
  ];
  const [ours, bare] = await race(
    3,
    () => node(...args),
    () => node(...parse),
  );
  report("validate, one payload of 30 MB", ours, 1670, "ms", `JSON.parse alone ${bare.toFixed(0)} ms`);
  report("validate, one payload of 30 MB, peak memory", peakOf(args), 300, "MB");
}
