import { NO_OPTIONS } from "../literal.ts";
import type { Method, MethodType, ProtoFile, Service } from "../model.ts";
import { parseOptionStatement } from "./options.ts";
import type { Tokens } from "./tokens.ts";

export function parseService(tokens: Tokens, file: ProtoFile): Service {
  tokens.next();
  const nameSpan = tokens.span();
  const name = tokens.name("the service's name");
  const service: Service = {
    name,
    file,
    nameSpan,
    comments: tokens.openBlock(),
    options: NO_OPTIONS,
    methods: [],
  };
  tokens.block(file, `service ${name}`, () => {
    if (tokens.isWord("option")) parseOptionStatement(tokens, service);
    else if (!tokens.take(";")) service.methods.push(parseMethod(tokens, file));
  });
  return service;
}

function parseMethod(tokens: Tokens, file: ProtoFile): Method {
  if (!tokens.takeWord("rpc")) tokens.expected('"rpc"');
  const nameSpan = tokens.span();
  const name = tokens.name("the method's name");
  const input = parseMethodType(tokens);
  if (!tokens.takeWord("returns")) tokens.expected('"returns"');
  const output = parseMethodType(tokens);
  const hasBody = tokens.is("{");
  const comments = hasBody ? tokens.openBlock() : tokens.endStatement();
  const method: Method = { name, file, nameSpan, comments, options: NO_OPTIONS, input, output };
  if (hasBody) {
    tokens.block(file, `rpc ${name}`, () => {
      if (tokens.isWord("option")) parseOptionStatement(tokens, method);
      else if (!tokens.take(";")) tokens.expected('"option" or "}"');
    });
  }
  return method;
}

function parseMethodType(tokens: Tokens): MethodType {
  tokens.expect("(");
  const isStream = tokens.takeWord("stream");
  const type = tokens.typeReference("a message type");
  tokens.expect(")");
  return { ...type, isStream };
}
