import type { JsonNode } from "../../../json/tree.ts";
import type { Enum, Message, NamedType } from "../../../proto/model.ts";
import type { Conversion } from "../../read/conversion.ts";
import { schemaName } from "../../read/schema-name.ts";
import type { Use } from "../shape.ts";

/** Finds what a type was in the previous .proto. */
export class FormerTypes {
  private readonly conversion: Conversion;

  constructor(conversion: Conversion) {
    this.conversion = conversion;
  }

  message(owner: JsonNode | undefined, use: Use): Message | undefined {
    const type = this.find(owner, use);
    return type?.kind === "message" ? type : undefined;
  }

  enum(owner: JsonNode | undefined, use: Use): Enum | undefined {
    const type = this.find(owner, use);
    return type?.kind === "enum" ? type : undefined;
  }

  private find(owner: JsonNode | undefined, { former }: Use): NamedType | undefined {
    const { previous, index } = this.conversion;
    if (owner) return previous.file && previous.find(schemaName(owner, index));
    return typeof former?.type === "object" && former.type.parent === former.parent ? former.type : undefined;
  }
}
