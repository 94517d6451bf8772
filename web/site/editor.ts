// The tabs, the code, and the problems under it.

import { autocompletion, closeBrackets, completeAnyWord } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { EditorState, type Text } from "@codemirror/state";
import { drawSelection, EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import type { Problem } from "simtex";
import { find, make } from "./dom.js";
import { languageOf } from "./languages.js";

const theme = EditorView.theme(
  {
    "&": { height: "100%", fontSize: "13px" },
    "&.cm-focused": { outline: "none" },
    ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
    ".cm-gutters": { border: "none", backgroundColor: "var(--panel)", color: "#566276" },
    ".cm-activeLine": { backgroundColor: "#ffffff08" },
    ".cm-diagnostic": { fontFamily: "var(--mono)", fontSize: "12px" },
  },
  { dark: true },
);

const common = [
  theme,
  lintGutter(),
  lineNumbers(),
  history(),
  drawSelection(),
  highlightActiveLine(),
  highlightSelectionMatches(),
  bracketMatching(),
  closeBrackets(),
  autocompletion({ override: [completeAnyWord], activateOnTyping: false }),
  indentUnit.of("    "),
  keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, indentWithTab]),
];

type Marked = Problem & { severity: "error" | "warning" };

export class Editor {
  readonly #view = new EditorView({ parent: find("div", "editor") });
  /** Each file keeps its own undo history and cursor. */
  readonly #states = new Map<string, EditorState>();
  #open = "";
  #problems: Marked[] = [];

  constructor(
    private readonly onchange: (path: string, text: string) => void,
    private readonly isEdited: (path: string) => boolean,
  ) {}

  /** Gives a file a tab, unless it has one. */
  add(path: string, text: string): void {
    if (this.#states.has(path)) return;
    const listener = EditorView.updateListener.of(({ state, docChanged }) => {
      this.#states.set(path, state);
      if (!docChanged) return;
      this.onchange(path, state.doc.toString());
      this.#drawTabs();
    });
    const label = EditorView.contentAttributes.of({ "aria-label": path });
    this.#states.set(path, EditorState.create({ doc: text, extensions: [common, languageOf(path), listener, label] }));
    if (this.#states.size === 1) this.open(path);
    this.#drawTabs();
  }

  open(path: string, line?: number): void {
    const state = this.#states.get(path);
    if (!state) return;
    if (path !== this.#open) this.#view.setState(state);
    this.#open = path;
    this.#mark();
    if (line === undefined) return;
    const { from } = lineAt(state.doc, line);
    this.#view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: "center" }) });
    this.#view.focus();
  }

  report(summary: string, errors: Problem[] = [], warnings: Problem[] = []): void {
    this.#problems = [
      ...errors.map((problem) => ({ ...problem, severity: "error" as const })),
      ...warnings.map((problem) => ({ ...problem, severity: "warning" as const })),
    ];
    const items = this.#problems.map(({ message, file, line, severity }) =>
      make("button", { className: severity, onclick: () => this.open(file ?? this.#open, line) }, message),
    );
    find("div", "problems").replaceChildren(make("p", {}, summary), ...items);
    this.#mark();
  }

  #mark(): void {
    const { state } = this.#view;
    const diagnostics = this.#problems.flatMap(({ file, line, message, severity }): Diagnostic[] => {
      if (file !== this.#open || line === undefined) return [];
      const { from, to, text } = lineAt(state.doc, line);
      return [{ from: from + Math.max(text.search(/\S/), 0), to, message, severity }];
    });
    this.#view.dispatch(setDiagnostics(state, diagnostics));
    this.#drawTabs();
  }

  #drawTabs(): void {
    const tab = (path: string) => {
      const button = make("button", { ariaPressed: String(path === this.#open), onclick: () => this.open(path) }, path);
      button.classList.toggle("edited", this.isEdited(path));
      button.classList.toggle(
        "broken",
        this.#problems.some(({ file, severity }) => file === path && severity === "error"),
      );
      return button;
    };
    find("div", "tabs").replaceChildren(...[...this.#states.keys()].map(tab));
  }
}

/** The text may have got shorter since it was checked. */
function lineAt(text: Text, line: number) {
  return text.line(Math.min(Math.max(line, 1), text.lines));
}
