import type { Literal, Options } from "../../proto/literal.ts";
import type { Import } from "../../proto/model.ts";
import type { Plan } from "../names/plan.ts";
import { quote } from "../print/text.ts";
import type { Conversion } from "../read/conversion.ts";

/** The previous .proto's file options, unless an option of ours gives another value. */
export function addFileOptions(plan: Plan, conversion: Conversion): void {
  const { file } = conversion.previous;
  const options = new Map(file?.options);
  if (options.delete("features"))
    conversion.note("left-out", "The previous .proto's features are left out, since proto3 has none.", {
      file: file?.path ?? "",
    });
  for (const name of ["go_package", "java_package"] as const) {
    const value = conversion.options[name];
    if (value) options.set(name, [{ kind: "string", value }]);
  }
  plan.options = [...options].flatMap(([name, values]) =>
    values.map((value) => `${name} = ${textOf(value)}`),
  );
  const custom = [...options.keys()].filter((name) => name.startsWith("("));
  if (custom.length > 0)
    plan.imports = (file?.imports ?? []).filter((one) => mayDeclare(one, custom)).map(({ path }) => path);
}

/** A file that is not at hand may declare anything. */
function mayDeclare({ file }: Import, names: readonly string[]): boolean {
  return !file || file.extensions.some(({ name }) => names.includes(`(${file.package}.${name})`));
}

function textOf(literal: Literal): string {
  switch (literal.kind) {
    case "string":
      return quote(literal.value);
    case "number":
      return literal.text;
    case "identifier":
      return literal.name;
    case "message":
      return `{${entriesOf(literal.fields).join(", ")}}`;
  }
}

function entriesOf(fields: Options): string[] {
  return [...fields].flatMap(([name, values]) =>
    values.map((value) => `${name.replace(/^\((.*)\)$/, "[$1]")}: ${textOf(value)}`),
  );
}
