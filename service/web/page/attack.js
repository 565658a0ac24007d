// The winning attack of a no, as a subject for the outline.

import { Branch } from "./branch.js";
import { plural, span } from "./dom.js";
import { sceneOf } from "./scene.js";

/** @import {Phrase} from "./dom.js" */
/** @import {Position} from "./messages.js" */
/** @import {Row, Subject} from "./outline.js" */
/** @import {Move, Players} from "./players.js" */

export const ATTACK_KEY =
  "One side moves, and the other must answer with the same label. However it answers, a difference shows in the end. " +
  "Select a step to see it on the net.";

class Turn extends Branch {
  /** Only a choice is indented, so a single line of play runs straight down. */
  column = 0;
  replies = 0;
  /** Which of its parent's replies it is, from 1. */
  number = 0;

  /** @param {Position} [position] */
  constructor(position) {
    super();
    this.position = /** @type {Position} */ (position);
  }
}

/** @param {Position[]} positions @param {Players} players @returns {Subject<Turn>} */
export function attackSubject(positions, players) {
  const turns = [new Turn(), ...positions.map((position) => new Turn(position))];
  for (const { id, parent = 0 } of positions) {
    turns[parent].adopt(turns[id]);
    turns[id].number = ++turns[parent].replies;
  }
  for (const { id, parent = 0 } of positions)
    turns[id].column = turns[parent].column + (turns[parent].replies > 1 ? 1 : 0);
  return { top: turns[0], start: turns.find((turn) => !turn.first), describe: (turn) => describe(turn, players) };
}

/** @param {Position} at @returns {Move} */
const moveOf = ({ side, context, transition = "", label = "", sequence = transition ? [transition] : [] }) => ({
  side,
  context,
  label,
  firings: sequence,
});

/** @param {Turn} turn @param {Players} players @returns {Row<Turn>} */
function describe(turn, players) {
  const [at, before] = [turn.position, turn.parent?.position];
  const answer = at.answerSequence ?? (at.answer ? [at.answer] : []);
  const arrival = before && { ...moveOf(before), answer };
  const forks = (turn.parent?.replies ?? 0) > 1;
  const wins = !at.transition || !at.answers; // by a count of firings, or by one that has no answer
  return {
    move: arrival
      ? [span("quiet", forks ? `${turn.number}. ` : ""), ...players.exchange(arrival)]
      : [span("quiet", "at the start")],
    pair: players.pair(at.left, at.right),
    outcome: outcome(turn, players),
    tone: wins ? "failure" : "",
    column: turn.column,
    forks,
    scene: () => sceneOf(players, [at.left, at.right], wins ? moveOf(at) : arrival),
  };
}

/** @param {Turn} turn @param {Players} players @returns {Phrase} */
function outcome({ position: at, replies }, players) {
  if (!at.transition) return [span("failure", `✗ ${at.text}`)];
  if (!at.answers) return [span("failure", "✗ "), ...players.exchange(moveOf(at))];
  const hidden = at.answers - replies;
  if (hidden === 0 && !at.moreAnswers)
    return replies > 1 ? [span("quiet", `the next move has ${replies} answers, and all lose`)] : [];
  const others = at.moreAnswers ? "more losing answers" : plural(hidden, "losing answer");
  return [...players.attack(moveOf(at)), span("quiet", `: ${others} hidden`)];
}
