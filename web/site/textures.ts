// The big picture, and a live thumbnail of each texture to choose it from.

import type { Simulation, TextureInfo, View, ViewOptions } from "simtex";
import { find, make } from "./dom.js";

const THUMBNAIL_PIXELS = 160;
/** A texture narrower than this shows its texels as squares. */
const COARSE_TEXELS = 256;

export class Textures {
  readonly #canvas = find("canvas", "canvas");
  readonly #main: View;
  #thumbnails: { name: string; button: HTMLElement; view: View }[] = [];
  #listed = "";
  #options: ViewOptions = {};

  constructor(private readonly simulation: Simulation) {
    this.#main = simulation.attach(this.#canvas);
  }

  /** Follows the scene, whose textures an edit may have changed. */
  refresh(): void {
    const textures = this.simulation.textures();
    const listed = JSON.stringify([textures, this.simulation.output]);
    if (listed === this.#listed) return;
    this.#listed = listed;
    for (const { view } of this.#thumbnails) view.detach();
    this.#thumbnails = textures.map((texture) => this.#thumbnail(texture));
    find("div", "textures").replaceChildren(...this.#thumbnails.map(({ button }) => button));
    const named = (wanted?: string) => textures.find(({ name }) => name === wanted);
    const shown = named(this.#options.texture) ?? named(this.simulation.output);
    if (shown) this.#choose(shown, shown.name === this.#options.texture);
  }

  #thumbnail(texture: TextureInfo) {
    const { name, kind, size, format } = texture;
    const canvas = make("canvas");
    const extent = kind === "Cube" ? `cube ${size[0]}` : size.slice(0, kind === "D2" ? 2 : 3).join("×");
    const facts = [make("b", {}, name), make("small", {}, extent), make("small", {}, format)];
    const button = make("button", { title: name, onclick: () => this.#choose(texture, true) }, canvas, ...facts);
    const view = this.simulation.attach(canvas, { texture: name, maxSize: THUMBNAIL_PIXELS, paint: false });
    return { name, button, view };
  }

  /** Unless the visitor has chosen, the picture goes on following the scene's output. */
  #choose(texture: TextureInfo, isByHand: boolean): void {
    const { name, kind, size, mips, channels, brush } = texture;
    const layer = kind === "D3" ? size[2] >> 1 : 0;
    const show = (change: ViewOptions) => {
      this.#main.show(Object.assign(this.#options, change));
      this.#canvas.classList.toggle("coarse", size[0] >> (this.#options.mip ?? 0) < COARSE_TEXELS);
    };
    this.#options = isByHand ? { texture: name } : {};
    show({ layer, paint: brush !== null });
    for (const thumbnail of this.#thumbnails) thumbnail.button.ariaPressed = String(thumbnail.name === name);
    this.#canvas.classList.toggle("paints", brush !== null);
    find("small", "brush").textContent = brush
      ? `Drag on the picture to stamp “${brush.pass}” into ${brush.texture}`
      : "";

    const menu = make("select", { ariaLabel: "Channels" }, ...channels.map((label) => make("option", {}, label)));
    menu.onchange = () => show({ channels: menu.value });
    const layerName = { D2: "", Cube: "Face", D3: "Slice", Array: "Layer" }[kind];
    find("span", "look").replaceChildren(
      ...(channels.length > 1 ? [menu] : []),
      ...counter(layerName, size[2], layer, (chosen) => show({ layer: chosen })),
      ...counter("Mip", mips, 0, (mip) => show({ mip })),
    );
  }
}

function counter(label: string, count: number, start: number, onchange: (index: number) => void): HTMLElement[] {
  const bar = make("input", { type: "range", max: String(count - 1), value: String(start) });
  const shown = make("output", { value: bar.value });
  bar.oninput = () => {
    shown.value = bar.value;
    onchange(bar.valueAsNumber);
  };
  return count > 1 ? [make("label", {}, label, bar, shown)] : [];
}
