import type { Flavour } from "./flavour.ts";

export const OPENAPI: Flavour = {
  isForGenerators: true,
  document({ inputs }) {
    const title = [...new Set(inputs.map((file) => file.package || file.path))];
    const version = /(?:^|\.)(v\d\w*)$/.exec(inputs[0]?.package ?? "")?.[1] ?? "1";
    const shown = title.length > 3 ? `${title[0]} and ${title.length - 1} more` : title.join(", ");
    const info = `{ "title": ${JSON.stringify(shown)}, "version": "${version}" }`;
    return {
      name: "openapi",
      frame: { head: `"openapi": "3.1.0",\n  "info": ${info}`, home: ["components", "schemas"] },
    };
  },
};
