// One scene in the playground: keeps its draft, its editor and its simulation in step.

import { load, type Problem, type SimtexError, type Simulation } from "simtex";
import { fetchShipped, sceneUrl } from "./catalog.js";
import { declaredSections } from "./declared.js";
import { find } from "./dom.js";
import { type Draft, isFileName } from "./draft.js";
import { Editor } from "./editor.js";
import { materialSections } from "./sliders.js";
import { clearProgress, showFailure, showProgress } from "./status.js";
import { Textures } from "./textures.js";
import { connectTransport } from "./transport.js";

/** How long the typing must rest before it is compiled. */
const REST_MILLISECONDS = 400;

export class Workbench {
  simulation: Simulation | undefined;
  readonly editor = new Editor(
    (path, text) => this.#change(path, text),
    (path) => this.draft.files.has(path),
  );
  readonly #shipped = new Map<string, string>();
  #textures: Textures | undefined;
  #timer: number | undefined;
  #followTimer: number | undefined;
  #edits = 0;
  /** The tuned values of a draft wait for its files, which may be what declares them. */
  #hasTuned = false;

  constructor(
    private readonly scene: string,
    readonly draft: Draft,
    private readonly onchange: () => void,
  ) {}

  /** The shipped scene loads first, so that there is a good version to run if the draft is broken. */
  async start(): Promise<void> {
    showProgress(0);
    const name = `${this.scene}.ron`;
    // Even without WebGPU there is the scene to read, and a draft to download.
    const response = await fetchShipped(sceneUrl(this.scene));
    if (response.ok) this.#offer(name, await response.text());
    for (const [path, text] of this.draft.files) this.editor.add(path, text);

    const onerror = (error: SimtexError) => this.#fail(error);
    const warnings: Problem[] = [];
    const onwarning = (warning: Problem) => warnings.push(warning);
    const simulation = await load(sceneUrl(this.scene), {
      fetch: fetchShipped,
      onprogress: showProgress,
      onerror,
      onwarning,
    });
    this.simulation = simulation;
    this.#offerFiles(simulation);
    const isAccepted = this.draft.files.size === 0 || (await this.#compile());
    if (isAccepted) this.#tune(simulation);
    await simulation.restart();
    try {
      await simulation.run(1);
      if (this.draft.files.size === 0) this.editor.report("Running. Edits apply as you type.", [], warnings);
      clearProgress();
    } catch (thrown) {
      // The controls still come, since an edit may fix it.
      showFailure(thrown);
    }
    this.#textures = new Textures(simulation);
    this.#refresh(simulation);
    connectTransport(simulation);
  }

  /** All that the scene needs, with the draft's files on top, whether they work or not. */
  files(): Map<string, Uint8Array> {
    const encode = ([path, text]: [string, string]) => [path, new TextEncoder().encode(text)] as const;
    const texts = [...this.#shipped, ...this.draft.files].map(encode);
    return new Map([...(this.simulation?.files ?? []), ...texts]);
  }

  #offer(path: string, shipped: string): void {
    this.#shipped.set(path, shipped);
    this.editor.add(path, this.draft.files.get(path) ?? shipped);
  }

  #offerFiles(simulation: Simulation, edited: Record<string, string> = {}): void {
    for (const [path, bytes] of simulation.files) {
      if (isFileName(path) && !(path in edited)) this.#offer(path, new TextDecoder().decode(bytes));
    }
  }

  #change(path: string, text: string): void {
    if (text === this.#shipped.get(path)) this.draft.files.delete(path);
    else this.draft.files.set(path, text);
    this.#edits += 1;
    this.onchange();
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => void this.#compile().catch(showFailure), REST_MILLISECONDS);
  }

  async #compile(): Promise<boolean> {
    const [simulation, edits, files] = [this.simulation, this.#edits, Object.fromEntries(this.draft.files)];
    if (!simulation) return false;
    const { errors, warnings } = await simulation.edit(files);
    const isAccepted = errors.length === 0;
    const summary = isAccepted ? "Running your edits." : "The last good version runs on.";
    if (edits === this.#edits) this.editor.report(summary, errors, warnings);
    if (!isAccepted) return false;
    this.#offerFiles(simulation, files);
    if (this.#textures) {
      find("div", "status").replaceChildren();
      this.#tune(simulation);
      this.#refresh(simulation);
    }
    return true;
  }

  #tune(simulation: Simulation): void {
    if (this.#hasTuned) return;
    this.#hasTuned = true;
    for (const { texture, name, init, value } of this.draft.params) {
      try {
        if (texture === undefined) simulation.set(name, value);
        else simulation.setParam(texture, name, value, { init });
      } catch {
        // The scene has changed since, and no longer has a place for it.
      }
    }
  }

  #refresh(simulation: Simulation): void {
    const keepTuned = () => {
      const tuned = simulation
        .params()
        .filter(({ value, original }) => JSON.stringify(value) !== JSON.stringify(original));
      const declared = simulation.declared().filter((param) => param.tuned);
      this.draft.params = [
        ...declared.map(({ name, value }) => ({ name, init: false, value })),
        ...tuned.map(({ texture, name, init, value }) => ({ texture, name, init, value })),
      ];
      this.onchange();
    };
    const onchange = () => {
      keepTuned();
      this.#showWhatFollows(drawMaterials);
    };
    const onpreset = () => {
      drawDeclared();
      onchange();
    };
    const drawMaterials = () => find("div", "materials").replaceChildren(...materialSections(simulation, keepTuned));
    const drawDeclared = () =>
      find("div", "declared").replaceChildren(...declaredSections(simulation, { onchange, onpreset }));
    this.#textures?.refresh();
    drawDeclared();
    drawMaterials();
    // An edit to a param's value in the scene overrules its slider.
    if (this.#hasTuned && this.#edits > 0) keepTuned();
  }

  /** Sizes and materials' params may follow a declared param, and take on its value only in the next frame. */
  #showWhatFollows(draw: () => void): void {
    clearTimeout(this.#followTimer);
    this.#followTimer = window.setTimeout(() => {
      if (find("fieldset", "controls").disabled) return;
      this.#textures?.refresh();
      draw();
    }, REST_MILLISECONDS);
  }

  #fail(error: SimtexError): void {
    if (error.fatal) {
      showFailure(error);
      find("fieldset", "controls").disabled = true;
    } else {
      this.editor.report("Something went wrong while it ran.", error.problems);
    }
  }
}
