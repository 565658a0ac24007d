// The layer on top of a net's picture: its places to click, and the marks of a scene.

import { COLOURS } from "./players.js";
import { count } from "./tokens.js";

/** @import {Drawing, Spot} from "./messages.js" */
/** @import {Names} from "./names.js" */
/** @import {Scene} from "./scene.js" */

/** It fills a place, which would otherwise seem to have the two rings of a final one. */
const TOKEN_HEIGHT = 27;
const DIGIT_WIDTH = 7.4;

/** @param {string} tag @param {Record<string, string | number>} attributes @param {(string | Node)[]} content */
function shape(tag, attributes, ...content) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...content);
  return element;
}

export class Marks {
  #drawing;
  #net;
  #layer = shape("g", { class: "marks" });

  /** @param {Drawing} drawing @param {Names} names */
  constructor(drawing, names) {
    this.#drawing = drawing;
    this.#net = names.net;
    const places = (drawing.places ?? []).map(({ id, x, y, width }) =>
      shape(
        "circle",
        { class: "place", "data-id": id, cx: x, cy: y, r: width / 2 + 3 },
        shape("title", {}, names.place(id)),
      ),
    );
    const viewBox = `0 0 ${drawing.width ?? 0} ${drawing.height ?? 0}`;
    // The selected row says the same in words.
    this.element = shape("svg", { viewBox, "aria-hidden": "true" }, ...places, this.#layer);
  }

  /**
   * @param {Scene | null} scene
   * @returns {Spot[]} What matters most in it: its transitions and their presets, or else what differs.
   */
  show(scene) {
    this.#layer.replaceChildren();
    if (!scene) return [];
    const differing = (this.#drawing.places ?? []).filter((spot) => this.#markPlace(spot, scene));
    const playing = (this.#drawing.transitions ?? []).filter((spot) => this.#markTransition(spot, scene));
    if (playing.length === 0) return differing;
    const ids = new Set(playing.map(({ id }) => id));
    const presets = (this.#net.transitions ?? []).filter(({ id }) => ids.has(id)).map(({ pre = {} }) => pre);
    const needed = new Set(presets.flatMap(Object.keys));
    return [...playing, ...(this.#drawing.places ?? []).filter(({ id }) => needed.has(id))];
  }

  /** Reports whether the sides differ here. @param {Spot} spot @param {Scene} scene */
  #markPlace({ id, x, y, width }, { parts, added }) {
    this.#layer.append(shape("circle", { class: "cover", cx: x, cy: y, r: width / 2 - 4 })); // over the initial tokens
    const counts = parts.map((part) => (part ? count(part.tokens, id) : 0n));
    const differs = counts[0] !== counts[1];
    const piles = differs
      ? counts.map((n, side) => ({ n, colour: COLOURS[side] }))
      : [{ n: counts[0], colour: "quiet" }];
    const shown = [...piles, { n: count(added, id), colour: "rule" }].filter(({ n }) => n > 0n);
    const texts = shown.map(({ n, colour }) => (colour === "rule" ? `+${n}` : String(n)));
    const widths = texts.map((text) => Math.max(TOKEN_HEIGHT / texts.length, text.length * DIGIT_WIDTH + 8));
    let left = x - widths.reduce((sum, w) => sum + w, 0) / 2;
    shown.forEach(({ colour }, i) => {
      const disc = shape("rect", {
        x: left,
        y: y - TOKEN_HEIGHT / 2,
        width: widths[i],
        height: TOKEN_HEIGHT,
        rx: TOKEN_HEIGHT / 2 ** shown.length,
      });
      const text = shape("text", { x: left + widths[i] / 2, y }, texts[i]);
      this.#layer.append(shape("g", { class: `tokens ${colour}`, "data-id": id }, disc, text));
      left += widths[i];
    });
    const short = parts.findIndex((part) => part?.lacking.includes(id));
    if (short >= 0) {
      this.#layer.append(
        shape("circle", { class: `lacking ${COLOURS[short]}`, "data-id": id, cx: x, cy: y, r: width / 2 + 4 }),
      );
    }
    return differs;
  }

  /** Reports whether it has a part in the scene. @param {Spot} spot @param {Scene} scene */
  #markTransition({ id, x, y, width, height }, { parts }) {
    let rings = 0;
    parts.forEach((part, side) => {
      const state = part?.fired.includes(id) ? "fired" : part?.blocked.includes(id) ? "blocked" : "";
      if (!state) return;
      const out = 2 + 5 * rings++;
      const [left, top] = [x - width / 2 - out, y - height / 2 - out];
      const ring = shape("rect", { x: left, y: top, width: width + 2 * out, height: height + 2 * out, rx: 2 + out });
      const cross = state === "blocked" ? [shape("text", { x: left, y: top }, "✗")] : [];
      this.#layer.append(shape("g", { class: `${state} ${COLOURS[side]}`, "data-id": id }, ring, ...cross));
    });
    return rings > 0;
  }
}
