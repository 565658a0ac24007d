// The panel of one net.

import { describeError, drawNet, readNet } from "./api.js";
import { fillList, find, plural, within } from "./dom.js";
import { Marks } from "./marks.js";
import { Names, word } from "./names.js";
import { Viewer } from "./viewer.js";

/** @import {NetFile, ReadNetRequest} from "./messages.js" */
/** @import {Reading} from "./question.js" */
/** @import {Scene} from "./scene.js" */
/** @import {Source} from "./sources.js" */
/** @typedef {{file: NetFile, names: Names}} OpenNet */

/** A larger file can be checked, but is neither listed nor drawn. */
const MAX_SHOWN_BYTES = 8 << 20;
export const MAX_LISTED = 500;

export class NetPanel {
  /** @type {Source | null} */
  source = null;
  /** @type {Promise<OpenNet> | null} */
  ready = null;
  /**
   * Called with a place as it is typed.
   * @type {(place: string) => void}
   */
  onPick = () => {};
  #viewer;
  #reading = new AbortController();
  /** @type {Marks | null} */
  #marks = null;
  /** @type {Scene | null} */
  #scene = null;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    element.append(find("net", HTMLTemplateElement).content.cloneNode(true));
    this.#viewer = new Viewer(element);
  }

  /** @param {string} selector */
  part(selector) {
    return within(this.element, selector);
  }

  /** Reads the source afresh. The picture follows. @param {() => Reading} reading It may throw. */
  load(reading) {
    this.#reading.abort();
    const { signal } = (this.#reading = new AbortController());
    URL.revokeObjectURL(this.element.querySelector("img")?.src ?? "");
    this.#viewer.show({ width: 1, height: 1 });
    this.#marks = null;
    for (const selector of [".name", ".error"]) this.part(selector).replaceChildren();
    this.part(".summary").textContent = this.source ? "" : "Open a file, or drop one here.";
    this.part(".listing").hidden = this.part(".cautions").hidden = true;
    this.ready = this.source && this.#read(this.source, reading, signal);
  }

  /** @param {Scene | null} scene @param {boolean} reveal */
  show(scene, reveal = true) {
    this.#scene = scene;
    const spots = this.#marks?.show(scene) ?? [];
    if (reveal) this.#viewer.reveal(spots);
  }

  /** @param {Source} source @param {() => Reading} reading @param {AbortSignal} signal @returns {Promise<OpenNet>} */
  async #read(source, reading, signal) {
    const { relabel, ...flags } = reading();
    const file = { ...(await source()), ...flags };
    const omitNet = "data" in file && file.data.length * 0.75 > MAX_SHOWN_BYTES;
    // The warning about tau has a bearing only on a question that is not weak, and comes with its result.
    const request = { file, relabel, omitNet, weak: true };
    const { net = {}, places, transitions, warnings = [] } = await readNet(request, signal);
    signal.throwIfAborted();
    const names = new Names(net);
    this.part(".name").textContent = file.name;
    this.part(".summary").textContent = `${plural(places, "place")}, ${plural(transitions, "transition")}.`;
    fillList(this.part(".warnings"), warnings);
    this.part(".cautions summary").textContent = plural(warnings.length, "warning");
    this.part(".cautions").hidden = warnings.length === 0;
    if (omitNet) {
      this.part(".summary").append(" It is too large to show.");
    } else {
      this.#list(names);
      void this.#draw({ file, relabel }, names, signal);
    }
    return { file, names };
  }

  /** @param {Names} names */
  #list(names) {
    const { transitions = [] } = names.net;
    const lines = transitions.slice(0, MAX_LISTED).map(({ id, label, pre, post }) => {
      return `${word(id)} (${word(label)}): ${names.resource(pre)} → ${names.resource(post)}`;
    });
    if (transitions.length > MAX_LISTED) lines.push(`… and ${transitions.length - MAX_LISTED} more`);
    fillList(this.part(".transitions"), lines);
    this.part(".listing").hidden = false;
  }

  /**
   * In an image, an SVG can run nothing and load nothing.
   * @param {ReadNetRequest} request @param {Names} names @param {AbortSignal} signal
   */
  async #draw(request, names, signal) {
    try {
      const drawing = await drawNet(request, this.#viewer.room, signal);
      const image = new Image();
      image.src = URL.createObjectURL(new Blob([drawing.svg], { type: "image/svg+xml" }));
      image.alt = "The net. Its transitions are listed as text below.";
      await image.decode();
      signal.throwIfAborted();
      this.#marks = new Marks(drawing, names);
      this.#marks.element.addEventListener("click", ({ target }) => {
        const id = /** @type {SVGElement} */ (target).dataset.id;
        if (id !== undefined && !this.#viewer.dragged) this.onPick(names.place(id));
      });
      const { width = image.naturalWidth, height = image.naturalHeight } = drawing;
      this.#viewer.show({ width, height }, image, this.#marks.element);
      this.show(this.#scene);
    } catch (error) {
      if (!signal.aborted) this.part(".summary").append(` No picture: ${describeError(error)}.`);
    }
  }
}
