// Resources and moves in a net's own names, written as internal/wording writes them.

import { plural, span } from "./dom.js";

/** @import {Attack, Net, Side, Tokens} from "./messages.js" */
/** @import {Phrase} from "./dom.js" */

const MAX_TERMS = 6;
const MIN_INITIAL_PLACES = 4;
const MAX_NAME = 60;

/** @param {Side} side @returns {Side} */
export const other = (side) => (side === "SIDE_LEFT" ? "SIDE_RIGHT" : "SIDE_LEFT");

/** @param {Side} side */
export const sideWord = (side) => (side === "SIDE_LEFT" ? "left" : "right");

/** @param {Side} side */
export const sideName = (side) => span(sideWord(side), sideWord(side));

/** A place may be called "constructor". @param {Tokens} tokens @param {string} place */
export const count = (tokens, place) => BigInt(Object.hasOwn(tokens, place) ? tokens[place] : 0);

/** @param {string} text */
const quote = (text) => (/^[\p{L}_][\p{L}\p{Nd}\p{M}_.'-]*$/u.test(text) ? text : JSON.stringify(text));

/** @param {string} text */
const clip = (text) => ([...text].length > MAX_NAME ? [...text].slice(0, MAX_NAME - 1).join("") + "…" : text);

/** @param {string} text */
export const word = (text) => clip(quote(text));

/** What is left of tokens when others are taken away, as far as they can be. @param {Tokens} tokens @param {Tokens} taken @returns {Tokens} */
function without(tokens, taken) {
  const left = Object.keys(tokens).filter((id) => count(tokens, id) > count(taken, id));
  return Object.fromEntries(left.map((id) => [id, String(count(tokens, id) - count(taken, id))]));
}

/** @param {Tokens} tokens */
const placesIn = (tokens) => Object.keys(tokens).length;

export class Names {
  /** @param {Net} net With no places, everything goes by its id. */
  constructor({ places = [], transitions = [], initial = {} }) {
    this.initial = initial;
    /** @type {Map<string, number>} */
    const uses = new Map();
    for (const { id, name } of places) {
      for (const text of new Set([id, name ?? id])) uses.set(text, (uses.get(text) ?? 0) + 1);
    }
    this.places = new Map(places.map(({ id, name }, order) => [id, { order, text: quote(name && uses.get(name) === 1 ? name : id) }]));
    this.transitions = new Map(transitions.map((t) => [t.id, t]));
  }

  /** @param {Tokens} tokens */
  resource(tokens = {}) {
    const ids = Object.keys(tokens).sort((a, b) => (this.places.get(a)?.order ?? 0) - (this.places.get(b)?.order ?? 0));
    const terms = ids.slice(0, MAX_TERMS).map((id) => (tokens[id] === "1" ? "" : `${tokens[id]}*`) + clip(this.places.get(id)?.text ?? quote(id)));
    if (ids.length > MAX_TERMS) terms.push(`(${plural(ids.length - MAX_TERMS, "more place")})`);
    return terms.join(" + ") || "0";
  }

  /** A long side is written by how it differs, or both could read the same. @param {Tokens} tokens @param {Tokens} opposite */
  beside(tokens = {}, opposite = {}) {
    const own = without(tokens, opposite);
    const shared = without(tokens, own);
    if (placesIn(this.initial) >= MIN_INITIAL_PLACES && placesIn(without(this.initial, shared)) === 0) {
      return this.#after("@initial", without(tokens, this.initial));
    }
    if (Math.max(placesIn(tokens), placesIn(opposite)) > MAX_TERMS && placesIn(shared) > 1) {
      const size = Object.values(shared).reduce((sum, n) => sum + BigInt(n), 0n);
      return this.#after(`(${plural(size, "shared token")})`, own);
    }
    return this.resource(tokens);
  }

  /** @param {string} common @param {Tokens} rest */
  #after(common, rest) {
    return placesIn(rest) ? `${common} + ${this.resource(rest)}` : common;
  }

  /** @param {Tokens | undefined} left @param {Tokens | undefined} right @param {string} between @returns {Phrase} */
  pair(left, right, between = "vs") {
    return [span("left", this.beside(left, right)), span("quiet", ` ${between} `), span("right", this.beside(right, left))];
  }

  /** A move up to the attacker's firing. @param {Attack} attack @param {Side} side As it is shown. @returns {Phrase} */
  attack({ context, label, transition }, side) {
    const added = context ? `add ${this.resource(context)} to both; ` : "";
    return [span("quiet", added), sideName(side), ` does ${word(label)}`, this.#by(transition, label)];
  }

  /** A move and its answer. @param {Attack} attack @param {Side} side As it is shown. @returns {Phrase} */
  exchange(attack, side) {
    return [...this.attack(attack, side), ", ", sideName(other(side)), ` answers ${word(attack.label)}`, this.#by(attack.answer ?? "", attack.label)];
  }

  /** A move that wins at once. @param {Attack} attack @param {Side} side As it is shown. @returns {Phrase} */
  unanswered(attack, side) {
    return [...this.attack(attack, side), span("failure", `, and ${sideWord(other(side))} cannot`)];
  }

  /** Names a transition, unless its label already does. @param {string} id @param {string} label */
  #by(id, label) {
    const name = [this.transitions.get(id)?.name, id].find((text) => text && text !== label);
    return span("quiet", name ? ` by ${word(name)}` : "");
  }
}
