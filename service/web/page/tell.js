// A tableau's nodes and events in words.

import { plural, span } from "./dom.js";
import { other } from "./players.js";
import { sceneOf } from "./scene.js";
import { count, placesIn, without } from "./tokens.js";

/** @import {Phrase} from "./dom.js" */
/** @import {Attack, SearchEvent} from "./messages.js" */
/** @import {Row, Subject} from "./outline.js" */
/** @import {Move, Players} from "./players.js" */
/** @import {Tableau, TableauNode} from "./tableau.js" */

export const TABLEAU_KEY =
  "EXPAND lists the attacks on a pair, each with the other side's answer, and the pair becomes a lemma. " +
  "REDUCE rewrites a side by a lemma. The proof is done when every branch ends in equal sides.";
export const PAPER_KEY = "As in the paper, a pair is ordered, and a child has the attacker's result on its left.";
export const TOGETHER_KEY =
  "A token on first or second says which net is running. A place that the nets share goes by the first's name. " +
  "Where both have a name, p' is the second's.";
export const WEAK_KEY = "Silent steps that decide nothing are taken before the search, so tokens may be further on.";

/** @param {Tableau} tableau @param {Players} players @returns {Subject<TableauNode>} */
export function tableauSubject(tableau, players) {
  return {
    top: tableau.top,
    describe: (node) => ({
      move: origin(node, tableau.lemmaOf(node), players),
      pair: players.pair(sides(node)[0], sides(node)[1], node.identity ? "=" : "vs"),
      link: tableau.lemmaOf(node),
      withdrawn: node.withdrawn,
      scene: () => sceneOf(players, sides(node), winningMove(node) ?? arrival(node)),
      ...outcome(node, players),
    }),
  };
}

/** @param {TableauNode} node */
const sides = ({ message: { left = {}, right = {} }, swapped }) => (swapped ? [right, left] : [left, right]);

/** @param {Attack} attack @param {TableauNode} on @returns {Move} */
function moveOf({ side, label, transition, context, answer, weak, answerSequence = [] }, on) {
  return {
    side: on.side(side),
    label,
    context,
    firings: [transition],
    answer: weak ? answerSequence : answer ? [answer] : undefined,
  };
}

/** @param {TableauNode} node */
const winningMove = (node) => node.refutation?.unanswered && moveOf(node.refutation.unanswered, node);

/** Whether its left descends from its parent's right, as both are shown. @param {TableauNode} node */
const crossed = (node) => node.message.attack?.side === "SIDE_RIGHT" && node.swapped === node.parent?.swapped;

/** The move that led to a node, with the sides that the node gives them. @param {TableauNode} node */
function arrival(node) {
  if (!node.message.attack || !node.parent) return undefined;
  const move = moveOf(node.message.attack, node.parent);
  return crossed(node) ? { ...move, side: other(move.side) } : move;
}

/** @param {TableauNode} node @param {TableauNode | undefined} used @param {Players} players @returns {Phrase} */
function origin(node, used, players) {
  const { attack, reduction, question, left = {}, right = {} } = node.message;
  const [names] = players.names;
  if (attack && node.parent) {
    const differ = placesIn(without(left, right)) + placesIn(without(right, left)) > 0;
    return [
      ...players.exchange(moveOf(attack, node.parent)),
      span("quiet", crossed(node) && differ ? "; the sides swap" : ""),
    ];
  }
  if (reduction) {
    const action = [span("rule", "REDUCE "), players.title(node.side(reduction.side)), " by "];
    if (!used) return [...action, "a lemma that has been withdrawn"];
    const [from, to] = direction(node, used);
    const rule = names.pair(from, to);
    const times = reduction.times === "1" ? "" : `, ${plural(reduction.times, "time")}`;
    return [
      ...action,
      span("link", `lemma ${used.lemma}`),
      `${times}: ${rule.left} → ${rule.right}${rule.shared && `, ${rule.shared}`}`,
    ];
  }
  if (!question) return [span("quiet", node.unused ? "lemma, which the proof does not need" : "lemma")];
  const added = question.context ? `, with ${names.resource(question.context)} added` : "";
  return [span("quiet", `question${added}${node.stage && ` (${node.stage})`}`)];
}

/**
 * Finds which way a lemma was applied, from what it took away.
 * @param {TableauNode} result
 * @param {TableauNode} used
 */
function direction(result, { message: { left = {}, right = {} } }) {
  const side = result.message.reduction?.side === "SIDE_LEFT" ? "left" : "right";
  const [before, after] = [result.parent?.message[side] ?? {}, result.message[side] ?? {}];
  const forwards = Object.keys(left).some(
    (place) => count(left, place) > count(right, place) && count(after, place) < count(before, place),
  );
  return forwards ? [left, right] : [right, left];
}

/** @param {TableauNode} node @param {Players} players @returns {Pick<Row<TableauNode>, "tone" | "outcome">} */
function outcome(node, players) {
  const move = winningMove(node);
  if (move) return { tone: "failure", outcome: [span("failure", "✗ "), ...players.exchange(move)] };
  if (node.refutation) return { tone: "failure", outcome: [span("failure", "✗ not equivalent")] };
  if (node.identity) return { tone: "success", outcome: [span("success", "✓ equal sides")] };
  if (node.lemma)
    return {
      tone: "rule",
      outcome: [span("rule", `EXPAND: lemma ${node.lemma}${node.whole ? ", as whole markings" : ""}`)],
    };
  return { tone: "", outcome: node.first ? [] : [span("quiet", "still open")] };
}

/** What the event that was just applied means. @param {SearchEvent} event @param {Tableau} tableau */
export function narrate(event, { latest }) {
  if (event.open?.question) return "The search starts from the question.";
  if (event.open) return "The search guesses a lemma that may help, and must now prove it.";
  if (event.expand)
    return `EXPAND: every attack on this pair needs an answer. Meanwhile it is assumed, as lemma ${latest?.lemma}.`;
  if (event.answer)
    return "One side fires, once any tokens that it lacks are added to both. The other tries the same label.";
  if (event.reduce)
    return "REDUCE: one side contains the larger half of a lemma, which is replaced by the smaller half.";
  if (event.identity) return "The two sides are equal, so this branch succeeds.";
  if (event.refute?.unanswered) return "This pair fails: an attack on it has no answer.";
  if (event.refute) return "This pair fails: its sides can be told apart.";
  if (event.withdraw) return "The search gives this branch up.";
  if (event.detach) return "This lemma is still in use, so it leaves its branch and stays as a tree of its own.";
  if (event.stage) return `The next stage: ${event.stage.method}.`;
  if (event.restart) return `A new attempt starts: ${event.restart.plan}.`;
  return "";
}
