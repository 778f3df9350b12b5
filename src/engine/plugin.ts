import { type Diagnostic, hasErrors, type Result } from "./diagnostic.ts";
import { LIMITS } from "./limits.ts";
import { parseOptions } from "./options.ts";
import { type Output, tooMuchOutput } from "./output.ts";
import { EDITION_NUMBERS } from "./proto/descriptors/file.ts";
import { DescriptorReader } from "./proto/descriptors/read.ts";
import { decodeRecord, encodeResponse } from "./proto/descriptors/records.ts";
import { linkAll } from "./proto/link/all.ts";
import { Loader } from "./proto/load.ts";
import { toSchemas } from "./to-schema/to-schema.ts";

const PROTO3_OPTIONAL_AND_EDITIONS = 3;
const EDITION_PROTO2 = 998;

/** Answers a CodeGeneratorRequest. Errors go into the response; the other diagnostics are for standard error. */
export async function answerPlugin(
  request: Uint8Array,
): Promise<{ response: Iterable<Uint8Array>; diagnostics: Diagnostic[] }> {
  const { value = [], diagnostics } = await generate(request);
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const error = errors.map(({ file, message }) => (file ? `${file}: ${message}` : message)).join("\n");
  return {
    response: responseParts(error ? [] : value, error),
    diagnostics: diagnostics.filter(({ severity }) => severity !== "error"),
  };
}

/** Encoded messages merge when they are joined, so only one file need be in memory at a time. */
function* responseParts(outputs: readonly Output[], error: string): Iterable<Uint8Array> {
  yield encodeResponse({
    supportedFeatures: PROTO3_OPTIONAL_AND_EDITIONS,
    minimumEdition: EDITION_PROTO2,
    maximumEdition: EDITION_NUMBERS["2026"],
    ...(error && { error }),
  });
  for (const output of outputs)
    yield encodeResponse({ file: [{ name: output.name, content: output.text() }] });
}

async function generate(bytes: Uint8Array): Promise<Result<Output[]>> {
  const loader = new Loader(() => undefined);
  const reader = await DescriptorReader.open(loader);
  const read = () => {
    try {
      const request = decodeRecord("compiler.CodeGeneratorRequest", bytes);
      return {
        parameter: request.parameter,
        files: reader.add(request.protoFile),
        wanted: request.fileToGenerate,
      };
    } catch {
      return undefined;
    }
  };
  const request = read();
  if (!request)
    return {
      diagnostics: [
        { severity: "error", code: "bad-descriptors", message: "The input is not a CodeGeneratorRequest." },
      ],
    };
  const options = parseOptions("to-schema", request.parameter);
  const wanted = new Set(request.wanted);
  const { result: compiled } = await linkAll(
    loader,
    request.files.filter(({ file }) => wanted.has(file.path)),
  );
  const diagnostics = [...options.diagnostics, ...compiled.diagnostics];
  if (!compiled.value || hasErrors(diagnostics)) return { diagnostics };
  reader.finish(compiled.value);
  const { value = [], diagnostics: found } = toSchemas(compiled.value, {
    target: "classic",
    ...options.value,
  });
  const refusal = tooMuchOutput(value, LIMITS.diskBytes);
  return { value, diagnostics: [...diagnostics, ...found, ...(refusal ? [refusal] : [])] };
}
