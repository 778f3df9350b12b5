import type { Schema } from "../schema.ts";

/** A value's schema under its rules. */
export interface Checked {
  schema: Schema;
  /** Whether the type's zero value passes, which decides whether a field without presence may be left out. */
  allowsZero: boolean;
}
