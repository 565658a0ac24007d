// Pairs and moves in words and colours. The two sides play in one net, or each in its own.

import { span } from "./dom.js";
import { action } from "./names.js";

/** @import {Phrase} from "./dom.js" */
/** @import {Side, Tokens} from "./messages.js" */
/** @import {Names} from "./names.js" */

/**
 * @typedef {object} Move
 * @property {Side} side The attacker, as it is shown.
 * @property {string} label
 * @property {string[]} firings
 * @property {string[]} [answer] The other side's firings, of which there may be none. Absent if it has no answer.
 * @property {Tokens} [context]
 */

/** @param {Side} side @returns {Side} */
export const other = (side) => (side === "SIDE_LEFT" ? "SIDE_RIGHT" : "SIDE_LEFT");

/** @param {Side} side */
export const index = (side) => (side === "SIDE_LEFT" ? 0 : 1);

export const COLOURS = ["left", "right"];

export class Players {
  /** @param {Names[]} names Of one net, or of two. @param {boolean} weak */
  constructor(names, weak) {
    this.names = [names[0], names[1] ?? names[0]];
    this.titles = names.length > 1 ? ["first", "second"] : COLOURS;
    this.weak = weak;
  }

  /** @param {Side} side */
  title(side) {
    return span(COLOURS[index(side)], this.titles[index(side)]);
  }

  /** @param {Tokens | undefined} first @param {Tokens | undefined} second @returns {Phrase} */
  pair(first, second, between = "vs") {
    const { left, right, shared } = this.names[0].pair(first, second, this.names[1]);
    return [
      span("left", left),
      span("quiet", ` ${between} `),
      span("right", right),
      span("quiet", shared && `, ${shared}`),
    ];
  }

  /** A move up to the attacker's firing. @param {Move} move @returns {Phrase} */
  attack({ side, label, firings, context }) {
    const added = context ? `add ${this.names[0].resource(context)} to both; ` : "";
    return [span("quiet", added), ...this.#firing(side, "does", firings, label)];
  }

  /** A move and its answer, or that it has none. @param {Move} move @returns {Phrase} */
  exchange(move) {
    const defender = other(move.side);
    if (!move.answer) return [...this.attack(move), span("failure", `, and ${this.titles[index(defender)]} cannot`)];
    return [...this.attack(move), ", ", ...this.#firing(defender, "answers", move.answer, move.label)];
  }

  /** @param {Side} side @param {string} verb @param {string[]} firings @param {string} label @returns {Phrase} */
  #firing(side, verb, firings, label) {
    if (firings.length === 0) return [this.title(side), " stays"];
    const deed = this.weak && label === "tau" ? " moves silently" : ` ${verb} ${action(label)}`;
    return [this.title(side), deed, span("quiet", this.names[index(side)].by(firings, label))];
  }
}
