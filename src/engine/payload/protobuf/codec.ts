import protojson from "protobufjs/ext/protojson.js";
import type protobuf from "protobufjs/light.js";
import type { Message, Model } from "../../proto/model.ts";
import { messageOf } from "../../text/words.ts";
import type { Gap } from "../finding.ts";
import { patched } from "../patched.ts";
import { Amendments, type NumberText } from "./amend.ts";
import { type LoadedTypes, loadTypes } from "./loaded-types.ts";
import { type Part, PartFinder } from "./parts.ts";
import { findRefusal, type Refusal } from "./refusal.ts";
import { runtimeRoot } from "./runtime.ts";

/** With neither `bytes` nor a `refusal`, protobufjs could not try, and `failure` says why. */
export interface Parsed {
  /** Without the values in `gaps`. */
  bytes?: Uint8Array;
  /** The payload as protobufjs got it. */
  json?: unknown;
  refusal?: Refusal;
  failure?: string;
  parts: Part[];
  /** The values whose types are not loaded. */
  gaps: Gap[];
}

/** Reads and writes one message type with protobufjs. */
export class ProtobufCodec {
  readonly message: Message;
  readonly loaded: LoadedTypes;
  readonly finder: PartFinder;
  private runtime?: protobuf.Root;

  private constructor(loaded: LoadedTypes, message: Message) {
    this.message = message;
    this.loaded = loaded;
    this.finder = new PartFinder(loaded.types);
  }

  static async create(model: Model, message: Message): Promise<ProtobufCodec> {
    return new ProtobufCodec(await loadTypes(model, message), message);
  }

  /** `message` can be any that this codec's own may hold. */
  parse(payload: unknown, numberText: NumberText = () => undefined, message = this.message): Parsed {
    const parts = this.finder.partsOf(payload, message);
    const { patches, gaps, refusal } = new Amendments(parts, this.loaded.types, numberText);
    if (refusal) return { refusal, parts, gaps };
    if (parts.some(({ entries }) => entries.some(({ field }) => field?.name === "__proto__")))
      return { failure: "protobufjs cannot hold a field named __proto__.", parts, gaps };
    try {
      const json = patched(payload, patches);
      return { ...this.encode(json, message), json, parts, gaps };
    } catch (error) {
      return { failure: `protobufjs cannot load these types: ${messageOf(error)}`, parts, gaps };
    }
  }

  /** Throws on bytes that are not such a message, or that JSON cannot hold. */
  decode(bytes: Uint8Array): unknown {
    const type = this.typeOf(this.message);
    return protojson.toJson(type, type.decode(bytes));
  }

  private encode(json: unknown, message: Message): Pick<Parsed, "bytes" | "refusal"> {
    const type = this.typeOf(message);
    try {
      return { bytes: type.encode(protojson.fromJson(type, json)).finish() };
    } catch (error) {
      if (messageOf(error) === "max depth exceeded")
        return { refusal: { path: [], reason: "It nests more than the 100 levels that most parsers take." } };
      const parts = this.finder.partsOf(json, message);
      const refusal = findRefusal(parts, (inner, value) => this.reads(inner, value));
      return { refusal: refusal ?? { path: [], reason: `It is not a ${message.name}.` } };
    }
  }

  private reads(message: Message, json: unknown): boolean {
    try {
      return Boolean(protojson.fromJson(this.typeOf(message), json));
    } catch {
      return false;
    }
  }

  private typeOf(message: Message): protobuf.Type {
    this.runtime ??= runtimeRoot(this.loaded.types, this.message);
    return this.runtime.lookupType(message.fullName);
  }
}
