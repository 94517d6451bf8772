// Colours for WGSL and RON, whose words, numbers and comments are alike enough for one tokeniser.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

type Rule = [pattern: RegExp, token: string | null];

const NUMBER: Rule = [/^(0x[\da-f_]+|(\d[\d_]*\.?\d*|\.\d+)(e[+-]?\d+)?)[fhiu]?/i, "number"];
const BOOLEAN: Rule = [/^(true|false)\b/, "number"];
const WORD: Rule = [/^\w+/, null];

const WGSL: Rule[] = [
  [/^@\w+/, "meta"],
  [
    /^(alias|as|break|case|const|const_assert|continue|continuing|default|diagnostic|discard|else|enable|fn|for|if|import|let|loop|override|return|struct|switch|var|while)\b/,
    "keyword",
  ],
  [
    /^(bool|[fiu]32|f16|vec[234][fhiu]?|mat[234]x[234][fh]?|array|ptr|sampler|texture_(2d|3d|cube)\w*|[A-Z]\w*[a-z]\w*)\b/,
    "typeName",
  ],
  NUMBER,
  BOOLEAN,
  [/^\w+(?=\()/, "variableName.function"],
  WORD,
];

const RON: Rule[] = [
  [/^"([^"\\]|\\.)*"?/, "string"],
  NUMBER,
  BOOLEAN,
  [/^\w+(?=\s*:)/, "propertyName"],
  [/^[A-Z]\w*/, "typeName"],
  WORD,
];

/** Block comments nest in both languages. */
function blockComment(stream: StringStream, state: { depth: number }): string {
  while (state.depth > 0 && !stream.eol()) {
    if (stream.match("/*")) state.depth += 1;
    else if (stream.match("*/")) state.depth -= 1;
    else stream.next();
  }
  return "comment";
}

function define(rules: Rule[]): Extension {
  return StreamLanguage.define({
    startState: () => ({ depth: 0 }),
    token(stream, state) {
      if (state.depth === 0 && stream.match("/*")) state.depth = 1;
      if (state.depth > 0) return blockComment(stream, state);
      if (stream.match(/^\/\/.*/)) return "comment";
      const rule = rules.find(([pattern]) => stream.match(pattern));
      if (!rule) stream.next();
      return rule?.[1] ?? null;
    },
    languageData: { commentTokens: { line: "//" } },
  });
}

const colors = HighlightStyle.define([
  { tag: tags.comment, color: "#7c899c" },
  { tag: [tags.keyword, tags.meta], color: "var(--violet)" },
  { tag: tags.typeName, color: "var(--accent)" },
  { tag: tags.number, color: "var(--warm)" },
  { tag: tags.string, color: "var(--good)" },
  { tag: [tags.propertyName, tags.function(tags.variableName)], color: "#8fb8ff" },
]);

export function languageOf(path: string): Extension {
  return [define(path.endsWith(".ron") ? RON : WGSL), syntaxHighlighting(colors)];
}
