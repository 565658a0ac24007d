// The winning attack of a no, as a subject for the outline.

import { Branch } from "./branch.js";
import { plural, span } from "./dom.js";

/** @import {Attack, Position} from "./messages.js" */
/** @import {Names} from "./names.js" */
/** @import {Row, Subject} from "./outline.js" */

export const ATTACK_KEY =
  "One side fires a transition, and the other must answer with the same label. However it answers, a difference shows in the end.";

class Turn extends Branch {
  /** @param {Position} [position] */
  constructor(position) {
    super();
    this.position = position;
  }
}

/** @param {Position[]} positions @param {Names} names @returns {Subject<Turn>} */
export function attackSubject(positions, names) {
  const turns = [new Turn(), ...positions.map((position) => new Turn(position))];
  for (const { id, parent = 0 } of positions) turns[parent].adopt(turns[id]);
  return {
    top: turns[0],
    describe(turn) {
      const [at, before] = [/** @type {Position} */ (turn.position), turn.parent?.position];
      const shown = positions.filter((next) => next.parent === at.id).length;
      return {
        move: before ? names.exchange({ ...moveOf(before), answer: at.answer }, before.side) : [span("quiet", "question")],
        pair: names.pair(at.left, at.right),
        ...outcome(at, shown, names),
      };
    },
  };
}

/** @param {Position} position @returns {Attack} */
const moveOf = ({ side, context, transition = "", label = "" }) => ({ side, context, transition, label });

/** @param {Position} at @param {number} shown @param {Names} names @returns {Pick<Row<Turn>, "tone" | "outcome">} */
function outcome(at, shown, names) {
  if (!at.transition) return { tone: "failure", outcome: [span("failure", `✗ ${at.text}`)] };
  if (!at.answers) return { tone: "failure", outcome: [span("failure", "✗ "), ...names.unanswered(moveOf(at), at.side)] };
  if (shown === at.answers) return { tone: "", outcome: [span("quiet", shown === 1 ? "the only answer loses" : `all ${shown} answers lose`)] };
  return { tone: "", outcome: [...names.attack(moveOf(at), at.side), span("quiet", `: ${plural(at.answers - shown, "losing answer")} hidden`)] };
}
