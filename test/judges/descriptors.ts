import { createFileRegistry, fromBinary, toJson } from "@bufbuild/protobuf";
import {
  FieldDescriptorProto_Type,
  FileDescriptorProtoSchema,
  FileDescriptorSetSchema,
} from "@bufbuild/protobuf/wkt";
import { typesIn } from "../../src/engine/index.ts";
import { writeDescriptor } from "../../src/engine/proto/descriptors/write.ts";
import { OptionWriter } from "../../src/engine/proto/descriptors/write-options.ts";

const commentsOf = ({ leading, trailing, detached }) => ({ leading, trailing, detached: [...detached] });

/** What our front end made of a file, in a form that can be compared with `factsFromProtoc`. */
export function factsFromModel(file) {
  const facts = {};
  for (const type of typesIn(file)) {
    facts[type.fullName] = commentsOf(type.comments);
    for (const value of type.values ?? [])
      facts[`${type.fullName}/${value.name}`] = { number: value.number, ...commentsOf(value.comments) };
    for (const field of type.fields ?? []) {
      const { number, jsonName, mapKey, label } = field;
      const typeName = field.type.fullName ?? field.type;
      facts[`${type.fullName}/${field.name}`] = {
        number,
        jsonName,
        type: mapKey ? `${mapKey},${typeName}` : typeName,
        isRepeated: label === "repeated" || !!mapKey,
        ...commentsOf(field.comments),
      };
    }
  }
  return facts;
}

export function factsFromProtoc(setBytes, path) {
  const file = fromBinary(FileDescriptorSetSchema, setBytes).file.find(({ name }) => name === path);
  const locations = new Map(file.sourceCodeInfo.location.map((location) => [location.path.join(), location]));
  const comments = (at) => {
    const { leadingComments, trailingComments, leadingDetachedComments } = locations.get(at.join());
    return { leading: leadingComments, trailing: trailingComments, detached: leadingDetachedComments };
  };
  const typeName = (field) => field.typeName.slice(1) || FieldDescriptorProto_Type[field.type].toLowerCase();
  const facts = {};
  const visit = (type, scope, at) => {
    if (type.options?.mapEntry) return;
    const fullName = scope ? `${scope}.${type.name}` : type.name;
    facts[fullName] = comments(at);
    for (const [index, value] of (type.value ?? []).entries())
      facts[`${fullName}/${value.name}`] = { number: value.number, ...comments([...at, 2, index]) };
    for (const [index, field] of (type.field ?? []).entries()) {
      const entry = type.nestedType.find(
        (inner) => inner.options?.mapEntry && field.typeName === `.${fullName}.${inner.name}`,
      );
      const { number, jsonName, label } = field;
      facts[`${fullName}/${field.name}`] = {
        number,
        jsonName,
        type: entry ? entry.field.map(typeName).join() : typeName(field),
        isRepeated: label === 3,
        ...comments([...at, 2, index]),
      };
    }
    for (const [index, inner] of (type.nestedType ?? []).entries()) visit(inner, fullName, [...at, 3, index]);
    for (const [index, inner] of (type.enumType ?? []).entries()) visit(inner, fullName, [...at, 4, index]);
  };
  for (const [index, type] of file.messageType.entries()) visit(type, file.package, [4, index]);
  for (const [index, type] of file.enumType.entries()) visit(type, file.package, [5, index]);
  return facts;
}

const registryIn = (setBytes) => createFileRegistry(fromBinary(FileDescriptorSetSchema, setBytes));

/** As JSON, with the custom options spelt out. protoc gives an rpc with empty braces empty options, which say nothing. */
function described(file, registry) {
  const json = toJson(FileDescriptorProtoSchema, file, { registry });
  const isNoise = (key, value) =>
    key === "sourceCodeInfo" || (key === "options" && Object.keys(value).length === 0);
  return JSON.parse(JSON.stringify(json, (key, value) => (isNoise(key, value) ? undefined : value)));
}

/** The set must have its imports, whose declarations serve to read the custom options. */
export function describedByProtoc(setBytes, path) {
  const registry = registryIn(setBytes);
  return described(registry.getFile(path).proto, registry);
}

/** Our descriptor of a model's first input. The set serves only to read the options back. */
export function describedByUs(model, setBytes) {
  const describeWith = (registry) => (file) =>
    writeDescriptor(file, (type, options, _, scope) =>
      new OptionWriter(registry, scope).write(type, options),
    );
  const bare = {
    $typeName: FileDescriptorSetSchema.typeName,
    file: model.files.map(describeWith(createFileRegistry())),
  };
  return described(describeWith(createFileRegistry(bare))(model.inputs[0]), registryIn(setBytes));
}
