// A slider for each number in each param.

import type { Simulation, Value } from "simtex";
import { make } from "./dom.js";

/** A long array is better edited as text. */
const MOST_SLIDERS_A_PARAM = 16;

/** One number within a value. */
interface Leaf {
  label: string;
  value: number;
  original: number;
  /** The ends of its slider. */
  range: [number, number];
  put: (number: number) => void;
}

/** One param, whether a scene or a shader declares it. */
export interface Tunable {
  label: string;
  /** What it belongs to, for those who cannot see the heading. */
  owner: string;
  value: Value;
  original: Value;
  integer: boolean;
  range?: [number, number] | undefined;
  help?: string;
  /** It gets `undefined` for the scene's own value. */
  apply: (value: Value | undefined) => void;
}

/** A section for each material. */
export function materialSections(simulation: Simulation, onchange: () => void): HTMLElement[] {
  const sections = new Map<string, HTMLElement>();
  for (const { texture, name, init, integer, value, original } of simulation.params()) {
    const title = init ? `${texture} (init)` : texture;
    const section = sections.get(title) ?? make("section", {}, make("h2", {}, "Params", make("small", {}, title)));
    sections.set(title, section);
    const apply = (wanted: Value | undefined) => {
      simulation.setParam(texture, name, wanted, { init });
      onchange();
    };
    section.append(...sliders({ label: name, owner: texture, value, original, integer, apply }));
  }
  return [...sections.values()];
}

export function sliders(param: Tunable): HTMLElement[] {
  const apply = () =>
    param.apply(JSON.stringify(param.value) === JSON.stringify(param.original) ? undefined : param.value);
  const all = leaves(param.label, param.value, param.original, param.original, (value) => (param.value = value));
  return all.slice(0, MOST_SLIDERS_A_PARAM).map((leaf) => slider(leaf, param, apply));
}

function leaves(label: string, value: Value, original: Value, siblings: Value, put: (value: Value) => void): Leaf[] {
  if (typeof value === "number") {
    const start = typeof original === "number" ? original : 0;
    return [{ label, value, original: start, range: rangeOf(start, siblings), put }];
  }
  const members = value as Record<string, Value>;
  const isVector = Array.isArray(value) && value.length <= 4 && typeof value[0] === "number";
  return Object.entries(members).flatMap(([key, member]) => {
    const suffix = isVector ? `.${"xyzw".charAt(Number(key))}` : Array.isArray(value) ? `[${key}]` : `.${key}`;
    const own = (original as Record<string, Value>)[key] ?? 0;
    return leaves(label + suffix, member, own, isVector ? original : own, (changed) => (members[key] = changed));
  });
}

/** A shader does not say what values make sense, so this goes by the scene's. The box beside it takes any. */
function rangeOf(value: number, siblings: Value): [number, number] {
  const numbers = Array.isArray(siblings) ? siblings.filter((item) => typeof item === "number") : [value];
  // A share that is kept at each step, such as a damping of 0.993: all that matters happens close to 1.
  if (numbers.length === 1 && value > 0.9 && value < 1) return [Number((1 - 10 * (1 - value)).toPrecision(6)), 1];
  const largest = Math.max(...numbers.map(Math.abs)) || 1;
  const end = largest <= 1 && numbers.length > 2 ? 1 : Number((2 * largest).toPrecision(2));
  return [numbers.some((number) => number < 0) ? -end : 0, end];
}

function slider(leaf: Leaf, param: Tunable, apply: () => void): HTMLElement {
  const { label, value, original, put } = leaf;
  const range = param.range ?? leaf.range;
  const step = param.integer ? "1" : String(10 ** Math.floor(Math.log10((range[1] - range[0]) / 100)));
  const ariaLabel = `${param.owner} ${label}`;
  const bar = make("input", { type: "range", min: String(range[0]), max: String(range[1]), step, ariaLabel });
  const box = make("input", { type: "number", step, ariaLabel });
  const reset = make("button", { title: `Back to ${original}`, onclick: () => set(original) }, "↺");
  const caption = make("span", { title: param.help ? `${label}: ${param.help}` : label }, label);
  const row = make("div", { className: "slider" }, caption, bar, box, reset);
  const show = (number: number) => {
    bar.valueAsNumber = number;
    box.value = String(Number(number.toPrecision(param.integer ? 10 : 5)));
    row.classList.toggle("tuned", number !== original);
  };
  const set = (wanted: number) => {
    const number = !Number.isFinite(wanted) ? original : param.integer ? Math.round(wanted) : wanted;
    show(number);
    put(number);
    apply();
  };
  bar.oninput = () => set(bar.valueAsNumber);
  box.onchange = () => set(box.valueAsNumber);
  show(value);
  return row;
}
