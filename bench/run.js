// Times Twinschema beside its baselines. `npm run bench -- engine` or `-- page` runs one half.
import { cpus } from "node:os";
import { benchEngine } from "./engine.js";
import { benchPage } from "./page.js";

const [only] = process.argv.slice(2);
console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
if (only !== "engine") await benchPage();
if (only !== "page") await benchEngine();
