import type { languages } from "monaco-editor/editor";

export const PROTO_CONFIGURATION: languages.LanguageConfiguration = {
  comments: { lineComment: "//", blockComment: ["/*", "*/"] },
  brackets: [
    ["{", "}"],
    ["[", "]"],
    ["(", ")"],
  ],
  autoClosingPairs: [
    { open: "{", close: "}" },
    { open: "[", close: "]" },
    { open: "(", close: ")" },
    { open: '"', close: '"', notIn: ["string", "comment"] },
  ],
};

/** Goes word by word, unlike Monaco's own grammar, which paints editions and half-typed lines as errors. */
export const PROTO_TOKENS: languages.IMonarchLanguage = {
  tokenizer: {
    root: [
      [/\/\/.*/, "comment"],
      [/\/\*/, "comment", "@comment"],
      [/"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?/, "string"],
      [/(?:syntax|edition)\b(?=\s*=\s*["'])/, "keyword"],
      [/[A-Za-z_]\w*(?=\s*[=:])/, ""],
      [
        /(?:package|import|public|weak|option|message|enum|oneof|map|service|rpc|returns|stream|extend|extensions|reserved|to|max|optional|required|repeated|group|export|local)\b(?!\.)/,
        "keyword",
      ],
      [/(?:double|float|[su]?int(?:32|64)|s?fixed(?:32|64)|bool|string|bytes)\b(?!\.)/, "type"],
      [/(?:true|false|inf|nan)\b|-?\d[\w.]*/, "number"],
      [/(?:[a-z_]\w*\.)*[A-Z][\w.]*/, "type"],
      [/[\w.]+/, ""],
      [/[{}()[\]<>=;,:]/, "delimiter"],
    ],
    comment: [
      [/\*\//, "comment", "@pop"],
      [/[^*]+|\*/, "comment"],
    ],
  },
};
