import type { Result } from "../../diagnostic.ts";
import type { Message, Model } from "../../proto/model.ts";
import { encode } from "./encode.ts";
import { FaultWords, type KeyOf } from "./faults.ts";
import { type LoadedTypes, loadTypes } from "./loaded-types.ts";
import type { NumberText, Parsed } from "./parse-run.ts";
import { Parser } from "./parser.ts";
import { decodeBytes } from "./pasted-bytes.ts";
import { type Wire, wireOf } from "./wire.ts";

/** Reads and writes one message type, as ProtoJSON and as bytes. */
export class ProtobufCodec {
  readonly message: Message;
  readonly loaded: LoadedTypes;
  private readonly parser: Parser;

  private constructor(message: Message, loaded: LoadedTypes, words: FaultWords) {
    this.message = message;
    this.loaded = loaded;
    this.parser = new Parser(words);
  }

  /** In a message that `isClosed`, an unknown key is an error. */
  static async create(
    model: Model,
    message: Message,
    keyOf: KeyOf,
    isClosed: (message: Message) => boolean = () => false,
  ): Promise<ProtobufCodec> {
    const loaded = await loadTypes(model, message);
    return new ProtobufCodec(message, loaded, new FaultWords(loaded.types, keyOf, isClosed));
  }

  parse(payload: unknown, numberText?: NumberText): Parsed {
    return this.parser.parse(payload, this.message, numberText);
  }

  wire(parsed: Parsed, payload: unknown): Wire {
    return wireOf(() => encode(parsed.json(), this.message, this.loaded.types), this.message, payload);
  }

  decode(text: string, keyOf: KeyOf): Result<string> {
    return decodeBytes(text, this.message, this.loaded.types, keyOf);
  }
}
