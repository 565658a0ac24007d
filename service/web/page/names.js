// Resources and transitions in a net's own names, written as internal/wording and internal/phrase write them.

import { plural } from "./dom.js";
import { count, placesIn, size, without } from "./tokens.js";

/** @import {Net, Tokens} from "./messages.js" */
/** @typedef {{left: string, right: string, shared: string}} Pair */

const MAX_TERMS = 6;
const MAX_SHARED_TERMS = 2;
const MIN_INITIAL_PLACES = 4;
const MAX_NAME = 60;
const MAX_FIRINGS = 8;
/** The id and the label of the transition that makes finishing visible. */
export const FINISH = "@final";
const UUID = /([0-9a-f]{4})[0-9a-f]{4}(?:-[0-9a-f]{4}){3}-[0-9a-f]{8}([0-9a-f]{4})/gi;

/** @param {string} text */
const quote = (text) => (/^[\p{L}_][\p{L}\p{Nd}\p{M}_.'-]*$/u.test(text) ? text : JSON.stringify(text));

/** @param {string} text */
function clip(text) {
  const cut = [...text].length > MAX_NAME ? [...text].slice(0, MAX_NAME - 1).join("") + "…" : text;
  return cut.replace(UUID, "$1…$2");
}

/** @param {string} text */
export const word = (text) => clip(quote(text));

/**
 * What to call each node: its name if no other has it, and else its id.
 * @param {{id: string, name?: string}[]} nodes
 */
function call(nodes, idsClash = true) {
  /** @type {Map<string | undefined, number>} */
  const uses = new Map();
  for (const { id, name } of nodes) {
    for (const text of new Set(idsClash ? [id, name] : [name])) uses.set(text, (uses.get(text) ?? 0) + 1);
  }
  return nodes.map(({ id, name }) => (name && uses.get(name) === 1 ? name : id));
}

export class Names {
  /** @param {Net} net With no places, everything goes by its id. */
  constructor(net) {
    const { places = [], transitions = [] } = net;
    const [placeTexts, transitionTexts] = [call(places), call(transitions, false)];
    this.net = net;
    this.places = new Map(places.map(({ id }, order) => [id, { order, text: quote(placeTexts[order]) }]));
    this.transitions = new Map(transitions.map(({ id }, order) => [id, transitionTexts[order]]));
  }

  /** As it is typed in a resource. @param {string} id */
  place(id) {
    return this.places.get(id)?.text ?? quote(id);
  }

  /** @param {Tokens} tokens @param {Tokens} first The places to write before the others. */
  resource(tokens = {}, first = {}) {
    const order = (/** @type {string} */ id) => this.places.get(id)?.order ?? 0;
    const rank = (/** @type {string} */ id) => (count(first, id) ? 0 : 1);
    const ids = Object.keys(tokens).sort((a, b) => rank(a) - rank(b) || order(a) - order(b));
    const terms = ids
      .slice(0, MAX_TERMS)
      .map((id) => (tokens[id] === "1" ? "" : `${tokens[id]}*`) + clip(this.place(id)));
    if (ids.length > MAX_TERMS) terms.push(`(${plural(ids.length - MAX_TERMS, "more place")})`);
    return terms.join(" + ") || "0";
  }

  /**
   * Writes what differs first, and folds what the sides share.
   * @param {Tokens} left @param {Tokens} right @param {Names} others The right side's net. @returns {Pair}
   */
  pair(left = {}, right = {}, others = this) {
    const ownLeft = without(left, this.#namesakes(left, right, others));
    const ownRight = without(right, others.#namesakes(right, left, this));
    const shared = without(left, ownLeft);
    if (placesIn(shared) <= 1) {
      return { left: this.resource(left, ownLeft), right: others.resource(right, ownRight), shared: "" };
    }
    if (placesIn(ownLeft) + placesIn(ownRight) === 0) {
      return { left: this.#folded(left), right: others.#folded(right), shared: "" };
    }
    return {
      left: this.resource(ownLeft),
      right: others.resource(ownRight),
      shared: `each plus ${this.#folded(shared)}`,
    };
  }

  /**
   * Their tokens, on those of my places that have the same names.
   * @param {Tokens} mine
   * @param {Tokens} theirs
   * @param {Names} others
   */
  #namesakes(mine, theirs, others) {
    if (others === this) return theirs;
    const counts = new Map(Object.keys(theirs).map((id) => [others.place(id), theirs[id]]));
    return Object.fromEntries(Object.keys(mine).map((id) => [id, counts.get(this.place(id)) ?? "0"]));
  }

  /** @param {Tokens} tokens */
  #folded(tokens) {
    const { initial = {} } = this.net;
    const rest = without(tokens, initial);
    const covers = placesIn(initial) >= MIN_INITIAL_PLACES && placesIn(without(initial, tokens)) === 0;
    if (covers && placesIn(rest) <= MAX_SHARED_TERMS)
      return placesIn(rest) ? `@initial + ${this.resource(rest)}` : "@initial";
    return placesIn(tokens) <= MAX_SHARED_TERMS ? this.resource(tokens) : plural(size(tokens), "token");
  }

  /** Opens the shortcuts of a weak search, whose ids are as in "(t1; t2)". @param {string[]} ids */
  firings(ids) {
    const isShortcut = (/** @type {string} */ id) => !this.transitions.has(id) && /^\(.*; .*\)$/s.test(id);
    return ids.flatMap((id) => (isShortcut(id) ? id.slice(1, -1).split("; ") : [id]));
  }

  /** Names firings, unless their label already does. @param {string[]} ids @param {string} label */
  by(ids, label) {
    const firings = this.firings(ids);
    const names = firings.slice(0, MAX_FIRINGS).map((id) => action(this.transitions.get(id) ?? id));
    if (firings.length > MAX_FIRINGS) names.push(`and ${firings.length - MAX_FIRINGS} more`);
    return names.length === 1 && names[0] === action(label) ? "" : ` by ${names.join("; ")}`;
  }
}

/** @param {string} label */
export const action = (label) => (label === FINISH ? label : word(label));

/**
 * The net that a comparison searches, as far as its names go. A name that the first net has too gets a prime.
 * @param {Net[]} nets @returns {Net}
 */
export function together(nets) {
  /** @template {{id: string, name?: string}} T @param {(T[] | undefined)[]} lists @param {string[]} reserved */
  function merge(lists, reserved) {
    const owners = new Map(reserved.map((name) => [name, ""]));
    return ["first", "second"].flatMap((role, i) =>
      (lists[i] ?? []).map((node) => {
        let name = node.name || node.id;
        while ((owners.get(name) ?? role) !== role) name += "'";
        owners.set(name, role);
        return { ...node, id: `${role}.${node.id}`, name };
      }),
    );
  }
  const finish = { id: FINISH, label: FINISH };
  return {
    places: [
      { id: "first" },
      { id: "second" },
      ...merge(
        nets.map((net) => net.places),
        ["first", "second"],
      ),
    ],
    transitions: merge(
      nets.map(({ transitions = [] }) => [...transitions, finish]),
      [],
    ),
  };
}
