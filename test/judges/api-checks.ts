import { getOption, hasOption } from "@bufbuild/protobuf";

/** Each rpc of a file with its `google.api.http` rule, and the names in that rule that are no fit field. */
export function rpcsOf(registry, path) {
  const http = registry.getExtension("google.api.http");
  return registry.getFile(path).services.flatMap(({ methods }) =>
    methods.map((method) => {
      const rule = http && hasOption(method, http) ? getOption(method, http) : undefined;
      const route = rule?.pattern.value.path ?? rule?.pattern.value ?? "";
      const field = (message, name) => message.fields.find((one) => one.name === name);
      const strays = [
        ...[...route.matchAll(/\{(.*?)\}/g)]
          .map(([, name]) => name)
          .filter((name) => !/scalar|enum/.test(field(method.input, name)?.fieldKind)),
        ...(rule?.body && !field(method.input, rule.body) ? [rule.body] : []),
        ...(rule?.responseBody && !field(method.output, rule.responseBody) ? [rule.responseBody] : []),
      ];
      return { method, rule, route, strays };
    }),
  );
}

/** The classes and methods that protoc's own Java output declares twice, or inside a class of the same name. */
export function javaClashes(source) {
  const clashes = [];
  const open = [];
  for (const line of source
    .replace(/\/\*.*?\*\//gs, "")
    .replace(/\(\n\s+/g, "(")
    .replace(/(?<=public [^\n;{]*[\w>])\s*\n\s+/g, " ")
    .split("\n")) {
    const indent = line.search(/\S/);
    const type = /^\s*(?:@\S+ +)*(?:public|private) (?:static |final )*(?:class|interface|enum) (\w+)/.exec(
      line,
    )?.[1];
    const method = /^\s*(?:@\S+ )*(?:public|private) [^=(]*?(\w+\((?:int index)?\)) \{/.exec(line)?.[1];
    if (!type && !method) continue;
    while (open.length > 0 && open.at(-1).indent >= indent) open.pop();
    const members = open.at(-1)?.members ?? new Set();
    if (members.has(type ?? method) || open.some(({ name }) => name === type))
      clashes.push([...open.map(({ name }) => name), type ?? method].join("."));
    members.add(type ?? method);
    if (type) open.push({ name: type, indent, members: new Set() });
  }
  return clashes;
}
