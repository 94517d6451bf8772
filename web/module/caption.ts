// What a page shows of an error if it has no handler of its own.

import type { SimtexError } from "./simtex.js";

/** A canvas outlives its simulations, and the next one takes away the last one's message. */
const captions = new WeakMap<HTMLCanvasElement, { text: HTMLElement; display: string }>();

export class Caption {
  constructor(private readonly canvas: HTMLCanvasElement) {}

  show(error: SimtexError): void {
    this.clear();
    const text = document.createElement("pre");
    text.className = "simtex-error";
    text.role = "alert";
    text.style.whiteSpace = "pre-wrap";
    text.textContent = error.message;
    this.canvas.after(text);
    captions.set(this.canvas, { text, display: this.canvas.style.display });
    if (error.fatal) this.canvas.style.display = "none";
  }

  clear(): void {
    const caption = captions.get(this.canvas);
    if (!caption) return;
    caption.text.remove();
    this.canvas.style.display = caption.display;
    captions.delete(this.canvas);
  }
}
