import type { Declaration, Message } from "../../proto/model.ts";

/** A classic schema. Its keys are printed in one fixed order, whatever order they were set in. */
export interface Shape {
  source?: Declaration;
  $schema?: string;
  $ref?: Message;
  maxLength?: number;
  minLength?: number;
  pattern?: string;
  items?: Shape;
  maxItems?: number;
  minItems?: number;
  required?: string[];
  properties?: Map<string, Shape>;
  additionalProperties?: Shape | boolean;
  enum?: (string | number)[];
  type?: string;
  allOf?: Shape[];
  anyOf?: Shape[];
  oneOf?: Shape[];
  not?: Shape;
  title?: string;
  description?: string;
  format?: string;
  binaryEncoding?: string;
  const?: string | number;
}

export const NULL: Shape = { type: "null" };
