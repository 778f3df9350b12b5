import type { Candidate } from "./best-fit.ts";
import type { Admits } from "./records/tally.ts";
import type { Difference } from "./report.ts";
import type { SampleJudges } from "./samples/repair.ts";
import type { CompiledSchema } from "./schema/compiled-schema.ts";
import type { UncheckedFinder } from "./schema/unchecked.ts";

export interface CheckOptions {
  /** The items of a top-level list are the payloads. */
  each?: boolean;
  /** @internal For the command's progress line. It gets the number of records that are done. */
  onRecord?: (count: number) => void;
  /** @internal For the command's cap on printed findings. */
  admits?: Admits;
}

/** What is known of a payload on which the schema disagrees with protobuf. */
export interface Dispute {
  parses: boolean;
  rulesHold: boolean;
  /** Whether protobuf rejects something inside an Any. */
  isInsideAny: boolean;
}

/** What differs between checking against a .proto and against a JSON Schema. */
export interface Setting extends SampleJudges {
  subject: Candidate;
  alternatives(): readonly Candidate[];
  /** Why there is no codec. */
  withoutCodec: string;
  unchecked: UncheckedFinder;
  /** Why the schema disagrees with protobuf. */
  explain(payload: unknown, dispute: Dispute): Promise<Difference>;
  /** A stricter schema, whose samples protobuf parses too. */
  forSamples?(): Promise<CompiledSchema | undefined>;
}
