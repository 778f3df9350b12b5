import type { Direction } from "../../engine/options.ts";
import common from "./common.proto?raw";
import folder from "./folder.proto?raw";
import forecast from "./forecast.json?raw";
import library from "./library.yaml?raw";
import order from "./order.proto?raw";
import parcels from "./parcels.yaml?raw";
import recipe from "./recipe.json?raw";
import signup from "./signup.proto?raw";

export interface Example {
  title: string;
  summary: string;
  direction: Direction;
  files: Record<string, string>;
  options?: Record<string, boolean>;
  payload: string;
}

const json = (value: object) => `${JSON.stringify(value, undefined, 2)}\n`;

/** The first of each direction is what a first visit shows. */
export const EXAMPLES: Example[] = [
  {
    title: "Shop order",
    summary: "Enums, a map, a oneof and a Timestamp",
    direction: "to-schema",
    files: { "order.proto": order },
    payload:
      '{\n  "order_id": "A-1042",\n  "status": "STATUS_PAID",\n  "lines": [{ "sku": "MUG-0042", "quantity": 2, "unit_price": "1250" }],\n  "placed_at": "2024-01-15T09:30:00Z"\n}\n',
  },
  {
    title: "Validation rules",
    summary: "buf.validate rules as keywords",
    direction: "to-schema",
    files: { "signup.proto": signup },
    payload: json({ email: "user@example.com", handle: "Baker42", age: 36, plan: "PLAN_TEAM" }),
  },
  {
    title: "Several files",
    summary: "Imports, recursion and editions",
    direction: "to-schema",
    files: { "drive/v1/folder.proto": folder, "drive/v1/common.proto": common },
    payload: json({ name: "Photos", folders: [{ name: "2024", audit: { keep_for: "86400s" } }] }),
  },
  {
    title: "Recipe",
    summary: "References, an enum and a dictionary",
    direction: "to-proto",
    files: { "recipe.json": recipe },
    payload:
      '{\n  "name": "Pancakes",\n  "servings": 4,\n  "ingredients": [{ "item": "flour", "grams": 250 }]\n}\n',
  },
  {
    title: "OpenAPI",
    summary: "YAML, with a union",
    direction: "to-proto",
    files: { "library.yaml": library },
    payload: json({ id: "3f2b8c1e-7a54-4d09-9b6e-2c8d5e1f0a47", item: { isbn: "9780000000002" } }),
  },
  {
    title: "REST to gRPC",
    summary: "Operations as rpcs, with rules",
    direction: "to-proto",
    files: { "parcels.yaml": parcels },
    options: { services: true, tidy: true, rules: true },
    payload: json({ recipient: "12 Canal Street, Utrecht", grams: 1200 }),
  },
  {
    title: "Plain JSON",
    summary: "A schema inferred from data",
    direction: "to-proto",
    files: { "forecast.json": forecast },
    payload: forecast,
  },
];
