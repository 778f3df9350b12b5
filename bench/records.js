import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { COMMAND, ROOT, race, report } from "./measure.js";

const PROTO = `syntax = "proto3";
import "google/protobuf/timestamp.proto";
message Order {
  string id = 1;
  int64 customer = 2;
  Status status = 3;
  google.protobuf.Timestamp placed = 4;
  repeated Line lines = 5;
  bool paid = 6;
  message Line { string sku = 1; int32 quantity = 2; double price = 3; }
  enum Status { UNKNOWN = 0; OPEN = 1; SHIPPED = 2; }
}`;

const BARE_LOOP = `
const { readFileSync } = require("node:fs");
const [schema, records] = process.argv.slice(1).map((path) => readFileSync(path, "utf8"));
const ajv = new (require("ajv/dist/2020"))({ strict: false });
const validate = require("ajv-formats")(ajv).compile(JSON.parse(schema));
for (const line of records.split("\\n")) if (line && !validate(JSON.parse(line))) process.exit(1);`;

const PEAK_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";

/** About 200 bytes. */
const record = (index) =>
  JSON.stringify({
    id: `order-${index}`,
    customer: `${7_000_000 + index}`,
    status: index % 3 ? "OPEN" : "SHIPPED",
    placed: new Date(1.7e12 + index * 1000).toISOString(),
    lines: [1, 2].map((line) => ({ sku: `A-${index % 997}`, quantity: line, price: (index % 90) + 0.5 })),
    paid: index % 2 === 0,
  });

function node(...args) {
  const result = spawnSync(process.execPath, args, { env: {}, cwd: ROOT, encoding: "utf8" });
  if (result.status !== 0) throw new Error(result.stderr);
  return result;
}

export async function benchRecords() {
  const folder = mkdtempSync(join(tmpdir(), "twinschema-"));
  const write = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const records = (length) =>
    write("orders.jsonl", Array.from({ length }, (_, index) => record(index)).join("\n"));
  try {
    const proto = write("order.proto", PROTO);
    const schema = write("order.json", node(COMMAND, "to-schema", proto).stdout);
    const validate = [COMMAND, "validate", "--strict", "--against", proto];
    const file = records(100_000);
    const [ours, bare] = await race(
      5,
      () => node(...validate, file),
      () => node("-e", BARE_LOOP, schema, file),
    );
    const detail = `${ours.toFixed(0)} ms, JSON.parse and Ajv ${bare.toFixed(0)} ms`;
    report("validate, 100,000 records", ours / bare, 4, "x", detail);
    const { stderr } = node("--import", PEAK_MEMORY, ...validate, records(400_000));
    report(
      "validate, 400,000 records, peak memory",
      Number(/peak (\d+)\s*$/.exec(stderr)[1]) / 1024,
      250,
      "MB",
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
