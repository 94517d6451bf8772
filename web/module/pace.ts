// When frames run. Each has the same delta, so a machine that cannot keep up shows slow motion, not other results.

/** A frame may run this much of a frame early, or a display of the same rate would now and then miss one. */
const SLACK = 0.25;
/** The slowest display that still gets the full rate. Making up for more would only make the next frame slower. */
const LEAST_HERTZ = 30;
const MOST_FRAMES_AT_ONCE = 16;

export class Pace {
  #owed = 1;
  #counted: number | undefined;

  constructor(private readonly fps: number) {}

  /** Time in which nobody asks, as in a hidden tab, is not made up for. A GPU that is behind gets the least. */
  framesDue(milliseconds: number, isBehind: boolean): number {
    const elapsed = (milliseconds - (this.#counted ?? milliseconds)) / 1000;
    const most = isBehind ? 1 : Math.min(Math.ceil(this.fps / LEAST_HERTZ), MOST_FRAMES_AT_ONCE);
    this.#counted = milliseconds;
    this.#owed = Math.min(this.#owed + elapsed * this.fps, most + SLACK);
    const frames = Math.max(Math.floor(this.#owed + SLACK), 0);
    this.#owed -= frames;
    return frames;
  }
}
