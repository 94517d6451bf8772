// The controls for what a scene and its effects declare: their params and their presets.

import type { DeclaredParam, Simulation, Value } from "simtex";
import { make } from "./dom.js";
import { sliders } from "./sliders.js";

export interface Listener {
  /** One value has changed, and its own control shows that. */
  onchange: () => void;
  /** Any of them may have changed. */
  onpreset: () => void;
}

/** A section for the scene, and one for each effect, if they declare anything. */
export function declaredSections(simulation: Simulation, listener: Listener): HTMLElement[] {
  const sections = new Map<string, HTMLElement>();
  const sectionOf = (effect: string): HTMLElement => {
    const heading = effect ? ["Effect", make("small", {}, effect)] : ["Scene"];
    const section = sections.get(effect) ?? make("section", {}, make("h2", {}, ...heading));
    sections.set(effect, section);
    return section;
  };
  for (const param of simulation.declared().filter(({ kind }) => kind !== "Pointer")) {
    const apply = (value: Value | undefined) => {
      simulation.set(param.name, value);
      listener.onchange();
    };
    sectionOf(split(param.name).effect).append(...controls(param, apply));
  }
  for (const preset of simulation.presets()) {
    const { effect, name } = split(preset);
    const onclick = () => {
      simulation.setPreset(preset);
      listener.onpreset();
    };
    sectionOf(effect).append(make("button", { className: "preset", title: "Set this preset's values", onclick }, name));
  }
  return [...sections.values()];
}

function split(fullName: string): { effect: string; name: string } {
  const slash = fullName.lastIndexOf("/");
  return { effect: fullName.slice(0, Math.max(slash, 0)), name: fullName.slice(slash + 1) };
}

function controls(param: DeclaredParam, apply: (value: Value | undefined) => void): HTMLElement[] {
  const { kind, doc, choices, value, original } = param;
  const { effect, name } = split(param.name);
  const owner = effect || "scene";
  if (kind !== "Bool" && choices.length === 0) {
    const range = param.range && param.range[0] < param.range[1] ? param.range : undefined;
    return sliders({ label: name, owner, value, original, integer: kind === "Int", range, help: doc, apply });
  }
  const ariaLabel = `${owner} ${name}`;
  const choose = (number: number) => {
    row.classList.toggle("tuned", number !== original);
    apply(number === original ? undefined : number);
  };
  const control = kind === "Bool" ? checkbox(value, choose) : menu(param, choose);
  const row = make("div", { className: "slider" }, make("span", { title: doc }, name), control);
  control.ariaLabel = ariaLabel;
  row.classList.toggle("tuned", param.tuned);
  return [row];
}

function checkbox(value: Value, choose: (number: number) => void): HTMLElement {
  const box = make("input", { type: "checkbox", checked: value !== 0 });
  box.onchange = () => choose(Number(box.checked));
  return box;
}

function menu({ choices, value }: DeclaredParam, choose: (number: number) => void): HTMLElement {
  const options = choices.map((choice) => make("option", { value: String(choice.value) }, choice.name));
  const select = make("select", {}, ...options);
  select.selectedIndex = choices.findIndex((choice) => choice.value === value);
  select.onchange = () => choose(Number(select.value));
  return select;
}
