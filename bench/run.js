// Times Twinschema beside its baselines. `npm run bench -- engine`, `-- page` or `-- records` runs one part.
import { cpus } from "node:os";
import { benchEngine } from "./engine.js";
import { benchPage } from "./page.js";
import { benchRecords } from "./records.js";

const [only] = process.argv.slice(2);
console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
for (const [name, bench] of Object.entries({ page: benchPage, engine: benchEngine, records: benchRecords }))
  if (only === undefined || only === name) await bench();
