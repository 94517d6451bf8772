// The front page. Each scene in sight runs, unless the GPU is too slow for that: then only the one being looked at.

import { load, type Simulation, type SimtexError } from "simtex";
import { catalog, type Entry, fetchShipped, sceneUrl } from "./catalog.js";
import { find, make } from "./dom.js";
import { clearProgress, messageOf, showFailure, showProgress } from "./status.js";

const REVIEW_MILLISECONDS = 1000;
/** Below this rate no further scene starts, and below half of it one stops. */
const SMOOTH_FPS = 40;
/** A scene that has rested for so many reviews gives its memory back. */
const MOST_IDLE_REVIEWS = 20;

/** A poster, which a live picture takes the place of. */
class Exhibit {
  isInSight = false;
  #simulation: Simulation | undefined;
  #state: "poster" | "loading" | "live" | "failed" = "poster";
  #counted = 0;
  #idleReviews = 0;

  constructor(
    readonly element: HTMLElement,
    private readonly entry: Entry,
    private readonly isHero: boolean,
  ) {
    if (entry.poster) element.append(make("img", { src: entry.poster, alt: "", loading: "lazy" }));
  }

  get canRun(): boolean {
    return this.isInSight && this.#state !== "failed";
  }

  get isLoading(): boolean {
    return this.#state === "loading";
  }

  /** The frames since the last call, if it is playing. */
  countFrames(): number | undefined {
    const before = this.#counted;
    this.#counted = this.#simulation?.frames ?? 0;
    this.#idleReviews = this.#simulation?.playing ? 0 : this.#idleReviews + 1;
    if (this.#state === "live" && this.#idleReviews > MOST_IDLE_REVIEWS) this.#close("poster");
    return this.#simulation?.playing ? this.#counted - before : undefined;
  }

  setPlaying(isWanted: boolean): void {
    if (this.#state === "poster" && isWanted) void this.#open();
    else if (this.#state === "live" && isWanted) this.#simulation?.play();
    else this.#simulation?.pause();
  }

  async #open(): Promise<void> {
    this.#state = "loading";
    const isFirst = !exhibits.some((exhibit) => exhibit.#state === "live");
    const onerror = (error: SimtexError) => this.#fail(error);
    try {
      const options = { fetch: fetchShipped, onerror, ...(isFirst && { onprogress: showProgress }) };
      this.#simulation = await load(sceneUrl(this.entry.name), options);
      const canvas = make("canvas", { role: "img", ariaLabel: this.entry.summary });
      this.element.append(canvas);
      this.#simulation.attach(canvas, { paint: this.isHero });
      await this.#simulation.run(1);
      this.#state = "live";
      this.element.classList.add("live");
      if (this.isHero) find("figcaption", "hint").hidden = false;
    } catch (thrown) {
      this.#fail(thrown);
    }
    clearProgress();
    direct();
  }

  /** A failure to load, such as for want of WebGPU, is mostly the same for all. So the page tells of it, and the poster stays. */
  #fail(thrown: unknown): void {
    if (this.#state === "failed") return;
    const hasStarted = this.#simulation !== undefined;
    this.#close("failed");
    if (hasStarted) this.element.append(make("pre", { role: "alert" }, messageOf(thrown)));
    else showFailure(thrown);
  }

  #close(state: "poster" | "failed"): void {
    this.#simulation?.free();
    this.#simulation = undefined;
    this.#state = state;
    this.element.classList.remove("live");
    this.element.querySelector("canvas")?.remove();
    if (this.isHero) find("figcaption", "hint").hidden = true;
  }
}

function card(entry: Entry): Exhibit {
  const picture = make("div", { className: "picture" });
  const href = `play.html#scene=${encodeURIComponent(entry.name)}`;
  const link = make("a", { href }, picture, make("h3", {}, entry.title), make("p", {}, entry.summary));
  find("ul", "cards").append(make("li", {}, link));
  return new Exhibit(picture, entry, false);
}

const [first, ...others] = catalog.scenes;
const exhibits = [new Exhibit(find("div", "hero"), first, true), ...[...others, first].map(card)];
const wantsCalm = matchMedia("(prefers-reduced-motion: reduce)");
/** How many may play at once. */
let budget = 1;

/** The one under the pointer comes first, and then those nearest the middle of the window. */
function rank({ element }: Exhibit): number {
  const { top, bottom } = element.getBoundingClientRect();
  return element.parentElement?.matches(":hover") ? -1 : Math.abs(top + bottom - innerHeight);
}

function direct(): void {
  const candidates = exhibits.filter((exhibit) => exhibit.canRun && (!wantsCalm.matches || rank(exhibit) < 0));
  const chosen = candidates.sort((a, b) => rank(a) - rank(b)).slice(0, budget);
  for (const exhibit of exhibits) exhibit.setPlaying(chosen.includes(exhibit));
}

function review(): void {
  const counts = exhibits.flatMap((exhibit) => exhibit.countFrames() ?? []);
  if (document.hidden) return;
  if (counts.length > 0 && !exhibits.some((exhibit) => exhibit.isLoading)) {
    const fps = (1000 * Math.max(...counts)) / REVIEW_MILLISECONDS;
    if (fps >= SMOOTH_FPS) budget = Math.max(budget, 3 * counts.length);
    else if (fps < SMOOTH_FPS / 2) budget = Math.ceil(counts.length / 2);
  }
  direct();
}

const watcher = new IntersectionObserver((changes) => {
  for (const exhibit of exhibits) {
    const change = changes.findLast(({ target }) => target === exhibit.element);
    exhibit.isInSight = change?.isIntersecting ?? exhibit.isInSight;
  }
  direct();
});
for (const { element } of exhibits) {
  watcher.observe(element);
  element.parentElement?.addEventListener("pointerenter", direct);
}
setInterval(review, REVIEW_MILLISECONDS);
