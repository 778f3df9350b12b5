import type { Plan } from "../names/plan.ts";
import { quote } from "../print/text.ts";
import type { Conversion } from "../read/conversion.ts";

/** The previous .proto's file options, unless an option of ours gives another value. */
export function addFileOptions(plan: Plan, conversion: Conversion): void {
  const [file] = conversion.previous.files;
  const options = new Map(file?.options);
  if (file && options.delete("features"))
    conversion.note("left-out", "The previous .proto's features are left out, since proto3 has none.", {
      file: file.path,
    });
  for (const name of ["go_package", "java_package"] as const) {
    const value = conversion.options[name];
    if (value) options.set(name, [quote(value)]);
  }
  plan.options = [...options].flatMap(([name, values]) => values.map((value) => `${name} = ${value}`));
  plan.imports = file?.optionImports ?? [];
}
