import type { Target } from "../../options.ts";
import { EDITOR } from "./editor.ts";
import type { Flavour } from "./flavour.ts";
import { OPENAPI } from "./openapi.ts";
import { STRICT_TOOL } from "./strict-tool/strict-tool.ts";
import { TOOL } from "./tool/tool.ts";

const FLAVOURS: Partial<Record<Target, Flavour>> = {
  tool: TOOL,
  "strict-tool": STRICT_TOOL,
  editor: EDITOR,
  openapi: OPENAPI,
};

export const flavourOf = ({ target }: { target: Target }): Flavour => FLAVOURS[target] ?? {};
