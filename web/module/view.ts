// A canvas that shows a texture, stamps where the pointer drags, and fills the scene's `Pointer` params.

import type { Screen } from "../generated/simtex_web.js";
import type { Engine } from "./engine.js";
import type * as api from "./simtex.js";

/** The rest between two reads of a texture for its range. */
const SURVEY_MILLISECONDS = 1000;

interface Owner {
  /** The picture is out of date. */
  invalidate(): void;
  forget(view: View): void;
}

export class View implements api.View {
  #screen: Screen | undefined;
  #paints = true;
  #isRefused = false;
  #surveyed = -Infinity;
  #pointer: number | undefined;
  #place: [number, number] = [0, 0];
  readonly #listening = new AbortController();

  constructor(
    private readonly engine: Engine,
    private readonly canvas: HTMLCanvasElement,
    private readonly owner: Owner,
  ) {
    this.#screen = engine.player.screen(canvas);
    for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"] as const) {
      canvas.addEventListener(type, (event) => this.#follow(event), { signal: this.#listening.signal });
    }
  }

  show(options: api.ViewOptions): void {
    this.#screen?.show(JSON.stringify(options));
    this.#paints = options.paint ?? true;
    // Or a finger would scroll the page.
    this.canvas.style.touchAction = this.#paints ? "pinch-zoom" : "";
    this.#surveyed = -Infinity;
    this.owner.invalidate();
  }

  detach(): void {
    this.#listening.abort();
    this.#screen?.free();
    this.#screen = undefined;
    this.owner.forget(this);
  }

  /** It rejects if the browser refuses the drawing, and then not again until one has succeeded. */
  async draw(): Promise<void> {
    if (!this.#screen) return;
    const objection = (await this.engine.player.draw(this.#screen)) as string | undefined;
    const isNews = !this.#isRefused;
    this.#isRefused = objection !== undefined;
    if (objection !== undefined && isNews) throw new Error(`the GPU refused to draw in the canvas: ${objection}`);
  }

  /** Now and then finds the range of a texture that holds data. */
  async survey(): Promise<void> {
    if (!this.#screen || performance.now() < this.#surveyed + SURVEY_MILLISECONDS) return;
    const ticket = this.engine.player.survey(this.#screen);
    this.#surveyed = ticket ? Infinity : performance.now();
    if (!ticket) return;
    try {
      const take = () => !this.#screen || this.engine.player.fitRange(this.#screen, ticket) || undefined;
      await this.engine.collect(ticket, take);
      await this.draw();
    } finally {
      this.#surveyed = Math.min(this.#surveyed, performance.now());
    }
  }

  #follow(event: PointerEvent): void {
    if (!this.#screen || !this.engine.isAlive) return;
    if (event.type === "pointerdown" && event.button === 0 && event.isPrimary && this.#paints) {
      this.#pointer = event.pointerId;
      this.canvas.setPointerCapture(event.pointerId);
    }
    const isHeld = event.pointerId === this.#pointer;
    if (!isHeld && !(this.#pointer === undefined && event.isPrimary && this.#paints)) return;
    if (isHeld && (event.type === "pointerup" || event.type === "pointercancel")) {
      this.#pointer = undefined;
      this.#screen.endStroke();
    }
    // A cancelled pointer has no place.
    if (event.type !== "pointercancel") this.#place = this.#placeOf(event);
    const { player } = this.engine;
    const isDown = this.#pointer !== undefined;
    const hasPointed = player.point(...this.#place, isDown);
    const hasPainted = isDown && player.paint(this.#screen, ...this.#place);
    if (hasPointed || hasPainted) this.owner.invalidate();
  }

  /** From 0 to 1 across the picture, which `object-fit` may have made smaller or larger than its element. */
  #placeOf({ clientX, clientY }: PointerEvent): [number, number] {
    const box = this.canvas.getBoundingClientRect();
    const scales = [box.width / this.canvas.width, box.height / this.canvas.height] as const;
    const fit = getComputedStyle(this.canvas).objectFit;
    const scale = fit === "contain" ? Math.min(...scales) : fit === "cover" ? Math.max(...scales) : undefined;
    const [width, height] = scale ? [scale * this.canvas.width, scale * this.canvas.height] : [box.width, box.height];
    return [0.5 + (clientX - box.left - box.width / 2) / width, 0.5 + (clientY - box.top - box.height / 2) / height];
  }
}
