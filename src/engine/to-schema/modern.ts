import type { Result } from "../diagnostic.ts";
import { groupBy } from "../group-by.ts";
import type { ToSchemaOptions } from "../options.ts";
import type { Output } from "../output.ts";
import { isCommonImport } from "../proto/builtins.ts";
import { optionFlag } from "../proto/literal.ts";
import {
  type Message,
  type Model,
  type NamedType,
  type ProtoFile,
  placeOf,
  typesIn,
} from "../proto/model.ts";
import { TARGETS } from "../targets.ts";
import { annotateType } from "./annotate.ts";
import { expandAny, offerExpansion, packableTypes } from "./any.ts";
import { Assembler } from "./assemble.ts";
import { Context, suffixOf } from "./context.ts";
import { enumSchema, usesConstants } from "./enum.ts";
import { extensionOf, PREFIX_FIX } from "./file-names.ts";
import { flavourOf } from "./flavours/flavours.ts";
import { DRAFT_FRAMES } from "./frame.ts";
import { messageSchema, surveyOf } from "./message.ts";
import { annotatedKeywords } from "./other-generators/apply.ts";
import type { Definition } from "./schema.ts";
import { EXPANDED_ANY, wellKnownSchema } from "./well-known.ts";

/** Every target but classic. With `keepsRootsWhole`, each root has one schema whatever the target's consumers take. */
export function modernSchemas(
  model: Model,
  roots: readonly NamedType[],
  options: ToSchemaOptions,
  keepsRootsWhole = false,
): Result<Output[]> {
  const flavour = flavourOf(options);
  const context = new Context(options, flavour);
  noteClashes(context);
  const wholeFiles = options.bundle && options.messages.length === 0;
  const types = wholeFiles
    ? roots.flatMap((root) => (root.kind === "message" ? typesIn(root, [root]) : root))
    : roots;
  const definitions = types.map((type) => context.define(type));
  fillDefinitions(model, context);
  offerExpansion(context);
  flavour.polish?.(model, context);
  nameDefinitions(context);

  const ownDocument = options.bundle ? flavour.document?.(model) : undefined;
  const frame = ownDocument?.frame ?? DRAFT_FRAMES[TARGETS[options.target].draft ?? "2020-12"];
  const assembler = new Assembler({ frame, describe: context.describe }, options.id_base);
  const pathOf = (file: ProtoFile, name: string) => {
    const folder = options.prefix_schema_files_with_package && file.package ? `${file.package}/` : "";
    return `${folder}${name}.${extensionOf(file, options, context.diagnostics).replace(/^\.(?=.)/, "")}`;
  };
  const [first] = roots;
  if (options.bundle && first) {
    return {
      value: [assembler.output(pathOf(first.file, ownDocument?.name ?? "bundle"), undefined, definitions)],
      diagnostics: context.diagnostics,
    };
  }
  const byPath = groupBy(roots, (root) => pathOf(root.file, root.name));
  const outputs = roots.flatMap((root) => {
    const path = pathOf(root.file, root.name);
    const isShared = (byPath.get(path)?.length ?? 0) > 1;
    const ownName = isShared ? root.fullName : root.name;
    if (isShared) {
      const message = `Several types would be written to ${path}, so this one goes to ${pathOf(root.file, ownName)}. prefix_schema_files_with_package gives each package a folder instead.`;
      context.diagnostics.push({
        severity: "warning",
        code: "file-name-clash",
        message,
        ...placeOf(root),
        fix: PREFIX_FIX,
      });
    }
    const defined = context.define(root);
    const whole = flavour.asRoot?.(defined) ?? defined;
    const parts = (!keepsRootsWhole && flavour.splitRoot?.(whole, context)) || [{ suffix: "", root: whole }];
    return parts.map((part) => assembler.output(pathOf(root.file, ownName + part.suffix), part.root));
  });
  return { value: outputs, diagnostics: context.diagnostics };
}

function noteClashes(context: Context): void {
  const clashes = [
    ["json_fieldnames", "proto_and_json_fieldnames", "only JSON names are accepted"],
    ["disallow_bigints_as_strings", "lenient_scalars", "64-bit integers are numbers only"],
    ["enums_as_strings_only", "lenient_scalars", "enums take names only"],
  ] as const;
  for (const [winner, loser, effect] of clashes) {
    if (context.options[winner] && context.options[loser])
      context.note("option-clash", `${winner} wins over ${loser}: ${effect}.`);
  }
}

function fillDefinitions(model: Model, context: Context): void {
  const survey = surveyOf(model, context);
  let packable: Message[] | undefined;
  // Filling one in may ask for more, which the loop then reaches.
  for (const { definition, type, variant } of context.types) {
    const special = wellKnownSchema(type, context);
    const body = special
      ? { ...(special.$ref?.schema ?? special), description: undefined }
      : type.kind === "enum"
        ? enumSchema(type, usesConstants(type, context), context)
        : messageSchema(type, variant, survey, context);
    definition.schema = {
      title: type.name,
      source: type,
      ...body,
      deprecated: optionFlag(type.options, "deprecated") || undefined,
    };
    if (context.options.openapi_annotations)
      Object.assign(definition.schema, annotatedKeywords(type, context));
    if (!packable && context.forms.has(EXPANDED_ANY)) {
      packable = packableTypes(model);
      for (const message of packable) context.define(message);
    }
    if (!context.options.annotate) continue;
    definition.schema["x-proto"] = annotateType(type);
    definition.companions = relatives(type).map((relative) => context.define(relative));
  }
  if (packable) expandAny(packable, context);
}

/** The types that the way back needs in order to write this one as it was. */
function relatives(type: NamedType): NamedType[] {
  const outer = type.parent ? [type.parent] : [];
  if (type.kind === "enum") return outer;
  const enums = type.fields.flatMap((field) =>
    typeof field.type === "object" && field.type.kind === "enum" && !isCommonImport(field.type.file.path)
      ? [field.type]
      : [],
  );
  return [...outer, ...type.messages, ...type.enums, ...enums];
}

function nameDefinitions(context: Context): void {
  const isShort = context.options.type_names_with_no_package;
  const shorten = ({ name }: Definition) => (isShort ? name.slice(name.lastIndexOf(".") + 1) : name);
  for (const [short, sameNamed] of groupBy(context.definitions(), shorten)) {
    const isAlone = sameNamed.every(
      ({ name, type }) => name === sameNamed[0]?.name && !type === !sameNamed[0].type,
    );
    for (const definition of sameNamed) {
      if (isAlone) definition.name = short;
      // A hyphen cannot be in a type's name.
      else if (!definition.type) definition.name += "-form";
      else if (isShort) {
        context.note(
          "definition-name-clash",
          `Several types are named ${short}, so they keep their full names despite type_names_with_no_package.`,
          placeOf(definition.type),
        );
      }
    }
  }
  for (const { definition, variant } of context.types) definition.name += suffixOf(variant);
}
