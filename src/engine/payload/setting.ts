import type { Candidate } from "./best-fit.ts";
import type { Difference } from "./report.ts";
import type { SampleJudges } from "./samples/repair.ts";
import type { CompiledSchema } from "./schema/compiled-schema.ts";
import type { UncheckedFinder } from "./schema/unchecked.ts";

/** What differs between checking against a .proto and against a JSON Schema. */
export interface Setting extends SampleJudges {
  subject: Candidate;
  alternatives(): readonly Candidate[];
  /** Why there is no codec. */
  withoutCodec: string;
  unchecked: UncheckedFinder;
  /** Why the schema disagrees with protobuf, which parses this payload or does not. */
  explain(payload: unknown, parses: boolean, rulesHold: boolean): Promise<Difference>;
  /** A stricter schema, whose samples protobuf parses too. */
  forSamples?(): Promise<CompiledSchema | undefined>;
}
