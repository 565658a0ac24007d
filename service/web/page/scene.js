// What a selected step shows on the nets.

import { span } from "./dom.js";
import { FINISH } from "./names.js";
import { COLOURS, index, other } from "./players.js";
import { without } from "./tokens.js";

/** @import {Phrase} from "./dom.js" */
/** @import {Tokens} from "./messages.js" */
/** @import {Move, Players} from "./players.js" */

/**
 * @typedef {object} Part One side's share of a scene.
 * @property {Tokens} tokens
 * @property {string[]} fired
 * @property {string[]} blocked The transitions with the attack's label, of which none can answer.
 * @property {string[]} lacking The places on which they have too few tokens.
 */

/** @typedef {{parts: (Part | null)[], added: Tokens, titles: string[]}} Scene A side that plays elsewhere is null. */

/**
 * A move with an answer is the one that led to the pair. A move without is the one that wins from it.
 * @param {Players} players @param {(Tokens | undefined)[]} pair @param {Move} [move] @returns {Scene}
 */
export function sceneOf({ names, titles }, pair, move) {
  /** @type {Part[]} */
  const parts = pair.map((tokens = {}) => ({ tokens, fired: [], blocked: [], lacking: [] }));
  if (!move) return { parts, added: {}, titles };
  const [attacker, defender] = [index(move.side), index(other(move.side))];
  parts[attacker].fired = names[attacker].firings(move.firings);
  if (move.answer) {
    parts[defender].fired = names[defender].firings(move.answer);
    return { parts, added: {}, titles };
  }
  const { transitions = [], final } = names[defender].net;
  const added = move.context ?? {};
  if (move.firings.length === 0) return { parts, added, titles }; // a count of firings tells the sides apart
  const blocked = [...transitions, { id: FINISH, label: FINISH, pre: final }].filter((t) => t.label === move.label);
  parts[defender].blocked = blocked.map((t) => t.id);
  parts[defender].lacking = blocked.flatMap(({ pre = {} }) =>
    Object.keys(without(without(pre, added), parts[defender].tokens)),
  );
  return { parts, added, titles };
}

/** Shares a comparison's scene out between its two nets. @param {Scene} scene @returns {Scene[]} */
export function split(scene) {
  const ownNets = scene.titles !== COLOURS;
  return ["first.", "second."].map((prefix, net) => {
    if (ownNets) return { ...scene, parts: scene.parts.map((part, side) => (side === net ? part : null)) };
    // The search's ids say which net they come from.
    const ids = (/** @type {string[]} */ all) =>
      all.filter((id) => id.startsWith(prefix)).map((id) => id.slice(prefix.length));
    const own = (/** @type {Tokens} */ all) =>
      Object.fromEntries(ids(Object.keys(all)).map((id) => [id, all[prefix + id]]));
    // Which tokens a side lacks depends on which places are shared, and the events do not say.
    const parts = scene.parts.map(
      (part) => part && { tokens: own(part.tokens), fired: ids(part.fired), blocked: ids(part.blocked), lacking: [] },
    );
    return { ...scene, parts, added: own(scene.added) };
  });
}

/** Explains only the marks that the scene has. @param {Scene} scene @returns {Phrase} */
export function legend({ parts, added, titles }) {
  const entries = titles.map((title, side) => span(COLOURS[side], `● ${title}`));
  if (titles === COLOURS) entries.push(span("quiet", "● both"));
  if (Object.keys(added).length) entries.push(span("rule", "● added"));
  parts.forEach((part, side) => {
    if (part?.fired.length) entries.push(span(COLOURS[side], `▭ ${titles[side]} fires`));
    if (part?.blocked.length) entries.push(span(COLOURS[side], `✗ ${titles[side]} cannot`));
    if (part?.lacking.length) entries.push(span(COLOURS[side], `◌ ${titles[side]} lacks`));
  });
  return [span("", "Tokens:"), ...entries];
}
