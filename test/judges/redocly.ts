import { createConfig, lintFromString } from "@redocly/openapi-core";

/** What Redocly's `spec` rules find. Unlike its command line, the library has no telemetry and no update check. */
export async function redoclyProblems(source) {
  const config = await createConfig({ extends: ["spec"] });
  const problems = await lintFromString({ source, absoluteRef: "/openapi.json", config });
  return problems.map(({ ruleId, message, location }) => `${ruleId}: ${message} ${location[0]?.pointer}`);
}
