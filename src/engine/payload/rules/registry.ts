import { create, createFileRegistry, createRegistry, type Registry } from "@bufbuild/protobuf";
import {
  type FileDescriptorProto,
  FileDescriptorSetSchema,
  file_google_protobuf_empty,
} from "@bufbuild/protobuf/wkt";
import { file_buf_validate_validate as validateFile } from "@bufbuild/protovalidate/gen/buf/validate/validate_pb.js";
import { type WriteOptions, writeDescriptor } from "../../proto/descriptors/write.ts";
import { OptionWriter } from "../../proto/descriptors/write-options.ts";
import type { Literal, Options } from "../../proto/literal.ts";
import type { ProtoFile } from "../../proto/model.ts";
import { forLibrary, isRuleOption } from "./options.ts";

/** The library reads rules by its own validate.proto, so that stands in for any copy among the files. */
const PROVIDED = [...validateFile.dependencies, file_google_protobuf_empty, validateFile].map(
  ({ proto }) => proto,
);
const isValidateFile = (file: ProtoFile) =>
  file.package === "buf.validate" && file.messages.some(({ name }) => name === "FieldRules");

/** Describes files to protovalidate, with any choice of their rules left out. */
export class RuleRegistries {
  /** The names that validate.proto does not have, or whose values it does not take, by their declarations. */
  readonly unwritable = new Map<object, string>();
  private readonly files: readonly ProtoFile[];
  /** Without custom options: it serves to look up the predefined rules. */
  private readonly declarations: Registry;

  constructor(files: readonly ProtoFile[]) {
    this.files = files.filter((file) => !isValidateFile(file));
    const none = createRegistry();
    this.declarations = this.describe((type, options, _, scope) =>
      new OptionWriter(none, scope).write(type, standardOnly(options)),
    );
  }

  /** `omitted` holds values of options, and `silenced` declarations all of whose rules are left out. */
  without(omitted: ReadonlySet<Literal>, silenced: ReadonlySet<object>): Registry {
    return this.describe((type, options, owner, scope) => {
      const rules = silenced.has(owner)
        ? []
        : [...options].filter(([key]) => isRuleOption(key, "protovalidate"));
      const writer = new OptionWriter(this.declarations, scope);
      const written = writer.write(
        type,
        new Map([...standardOnly(options), ...forLibrary(new Map(rules), omitted)]),
      );
      const [name] = writer.skipped[0] ?? [];
      if (name !== undefined && rules.length > 0) this.unwritable.set(owner, name);
      return written;
    });
  }

  private describe(writeOptions: WriteOptions): Registry {
    const own = this.files.map((file) => withoutImports(writeDescriptor(file, writeOptions)));
    return createFileRegistry(create(FileDescriptorSetSchema, { file: [...PROVIDED, ...own] }));
  }
}

/** Types are found by name among the files so far, and an import may be missing or implied. */
function withoutImports(file: FileDescriptorProto): FileDescriptorProto {
  return Object.assign(file, { dependency: [], publicDependency: [], weakDependency: [], service: [] });
}

function standardOnly(options: Options): Options {
  return new Map([...options].filter(([key]) => !key.startsWith("(")));
}
