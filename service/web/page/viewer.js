// Zoom and pan. The picture is scaled inside a frame that scrolls, so touch and the arrow keys pan by themselves.

import { within } from "./dom.js";

/** @import {Spot} from "./messages.js" */

const STEP = 1.3;
const MAX_SCALE = 4;
/** A small net is enlarged no further to fit. */
const MAX_FIT = 1.5;
/** Below this scale names cannot be read, so a step is shown closer, up to CLOSE_UP. */
const LEGIBLE = 0.66;
const CLOSE_UP = 0.85;
/** To keep all of a step in view, the scale may go as low as this. */
const LONG_SHOT = 0.55;
/** How much of the picture to show round a step. */
const SURROUNDINGS = 30;
/** Pixels that the mouse may move in a click. */
const SLIP = 4;

export class Viewer {
  #frame;
  #sheet;
  #size = { width: 1, height: 1 };
  #scale = 1;
  /** The user has zoomed, so the scale no longer follows the frame and the steps. */
  #chosen = false;
  /** What was last revealed. @type {Spot[]} */
  #spots = [];
  /** The latest press of the mouse moved the picture, so it is no click. */
  dragged = false;

  /** @param {HTMLElement} panel */
  constructor(panel) {
    const frame = (this.#frame = within(panel, ".frame"));
    this.#sheet = within(panel, ".sheet");
    /** @type {Record<string, () => void>} */
    const keys = {
      "+": () => this.#zoom(STEP),
      "=": () => this.#zoom(STEP),
      "-": () => this.#zoom(1 / STEP),
      0: () => this.fit(),
    };
    within(panel, ".in").addEventListener("click", keys["+"]);
    within(panel, ".out").addEventListener("click", keys["-"]);
    within(panel, ".fit").addEventListener("click", keys[0]);
    frame.addEventListener("keydown", (event) => {
      if (Object.hasOwn(keys, event.key) && !event.ctrlKey && !event.metaKey) keys[event.key]();
    });
    frame.addEventListener(
      "wheel",
      (event) => {
        if (!event.ctrlKey && !event.metaKey) return; // a pinch on a touchpad has the first
        event.preventDefault();
        const { left, top } = frame.getBoundingClientRect();
        this.#zoom(STEP ** Math.max(-1, Math.min(-event.deltaY / 50, 1)), event.clientX - left, event.clientY - top);
      },
      { passive: false },
    );
    frame.addEventListener("pointerdown", (event) => this.#drag(event));
    new ResizeObserver(() => this.#chosen || this.reveal(this.#spots)).observe(within(panel, ".window"));
  }

  /** The room that there is for a picture. */
  get room() {
    return { width: this.#frame.offsetWidth, height: this.#frame.offsetHeight };
  }

  /** @param {{width: number, height: number}} size @param {Element[]} layers */
  show(size, ...layers) {
    this.#size = size;
    this.#sheet.replaceChildren(...layers);
    this.#sheet.hidden = layers.length === 0;
    this.fit();
  }

  fit() {
    this.#resize(this.#fitting());
    this.#chosen = false;
    this.#spots = [];
  }

  /** Brings the spots into view, at a scale that can be read. @param {Spot[]} spots */
  reveal(spots) {
    this.#spots = spots;
    if (spots.length === 0) {
      if (!this.#chosen) this.fit();
      return;
    }
    const frame = this.#frame;
    const [xs, ys] = [spots.map(({ x }) => x), spots.map(({ y }) => y)];
    const extent = (/** @type {number[]} */ all) => Math.max(...all) - Math.min(...all) + 2 * SURROUNDINGS;
    if (!this.#chosen) {
      const holdsAll = Math.min(frame.clientWidth / extent(xs), frame.clientHeight / extent(ys));
      const close = holdsAll < LONG_SHOT ? CLOSE_UP : Math.min(holdsAll, CLOSE_UP);
      this.#resize(this.#fitting() >= LEGIBLE ? this.#fitting() : close);
    }
    /** The middle of them all if they fit, and else the first. @param {number[]} all @param {number} room */
    const start = (all, room) => {
      const middle = extent(all) * this.#scale <= room + 1 ? (Math.min(...all) + Math.max(...all)) / 2 : all[0];
      return middle * this.#scale - room / 2;
    };
    frame.scrollTo(start(xs, frame.clientWidth), start(ys, frame.clientHeight));
  }

  #fitting() {
    const { width, height } = this.room;
    return Math.max(0, Math.min(MAX_FIT, (width - 1) / this.#size.width, (height - 1) / this.#size.height));
  }

  /** @param {number} scale */
  #resize(scale) {
    this.#scale = scale;
    this.#sheet.style.width = `${this.#size.width * scale}px`;
    this.#sheet.style.height = `${this.#size.height * scale}px`;
  }

  /** Keeps one point of the frame still. @param {number} factor */
  #zoom(factor, x = this.#frame.clientWidth / 2, y = this.#frame.clientHeight / 2) {
    const [frame, sheet, before] = [this.#frame, this.#sheet, this.#scale];
    const [across, down] = [frame.scrollLeft + x - sheet.offsetLeft, frame.scrollTop + y - sheet.offsetTop];
    this.#resize(Math.max(Math.min(this.#fitting(), 1), Math.min(before * factor, MAX_SCALE)));
    this.#chosen = true;
    const growth = this.#scale / before;
    frame.scrollTo(across * growth + sheet.offsetLeft - x, down * growth + sheet.offsetTop - y);
  }

  /** @param {PointerEvent} press */
  #drag(press) {
    this.dragged = false;
    if (press.pointerType !== "mouse" || press.button !== 0 || press.target === this.#frame) return;
    const { scrollLeft, scrollTop } = this.#frame;
    const pressed = new AbortController();
    addEventListener(
      "pointermove",
      ({ clientX, clientY }) => {
        const [across, down] = [clientX - press.clientX, clientY - press.clientY];
        this.dragged ||= Math.hypot(across, down) > SLIP;
        if (this.dragged) this.#frame.scrollTo(scrollLeft - across, scrollTop - down);
      },
      { signal: pressed.signal },
    );
    for (const end of ["pointerup", "pointercancel"])
      addEventListener(end, () => pressed.abort(), { signal: pressed.signal });
  }
}
