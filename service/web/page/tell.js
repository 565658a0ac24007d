// A tableau's nodes and events in words.

import { plural, span } from "./dom.js";
import { count, sideName } from "./names.js";

/** @import {Phrase} from "./dom.js" */
/** @import {SearchEvent} from "./messages.js" */
/** @import {Names} from "./names.js" */
/** @import {Row, Subject} from "./outline.js" */
/** @import {Tableau, TableauNode} from "./tableau.js" */

export const TABLEAU_KEY =
  "EXPAND lists the attacks on a pair, each with the other side's answer, and the pair becomes a lemma. " +
  "REDUCE rewrites a side by a lemma. The proof is done when every branch ends in equal sides.";

/** @param {Tableau} tableau @param {Names} names @returns {Subject<TableauNode>} */
export function tableauSubject(tableau, names) {
  return {
    top: tableau.top,
    describe: (node) => ({
      move: origin(node, tableau.lemmaOf(node), names),
      pair: pair(node, names),
      link: tableau.lemmaOf(node),
      withdrawn: node.withdrawn,
      ...outcome(node, names),
    }),
  };
}

/** @param {TableauNode} node @param {Names} names */
function pair({ message: { left, right }, swapped, identity }, names) {
  const between = identity ? "=" : "vs";
  return swapped ? names.pair(right, left, between) : names.pair(left, right, between);
}

/** @param {TableauNode} node @param {TableauNode | undefined} used @param {Names} names @returns {Phrase} */
function origin(node, used, names) {
  const { attack, reduction, question } = node.message;
  if (attack && node.parent) return names.exchange(attack, node.parent.side(attack.side));
  if (reduction) {
    const action = [span("rule", "REDUCE "), sideName(node.side(reduction.side)), " by "];
    if (!used) return [...action, "a lemma that has been withdrawn"];
    const [from, to] = direction(node, used);
    const times = reduction.times === "1" ? "" : `, ${plural(reduction.times, "time")}`;
    return [...action, span("link", `lemma ${used.lemma}`), `${times}: ${names.beside(from, to)} → ${names.beside(to, from)}`];
  }
  if (question?.context) return [span("quiet", `question, with ${names.resource(question.context)} added`)];
  return [span("quiet", question ? "question" : node.unused ? "lemma, which the proof does not need" : "lemma")];
}

/** Finds which way a lemma was applied, from what it took away. @param {TableauNode} result @param {TableauNode} used */
function direction(result, { message: { left = {}, right = {} } }) {
  const side = result.message.reduction?.side === "SIDE_LEFT" ? "left" : "right";
  const [before, after] = [result.parent?.message[side] ?? {}, result.message[side] ?? {}];
  const forwards = Object.keys(left).some((place) => count(left, place) > count(right, place) && count(after, place) < count(before, place));
  return forwards ? [left, right] : [right, left];
}

/** @param {TableauNode} node @param {Names} names @returns {Pick<Row<TableauNode>, "tone" | "outcome">} */
function outcome(node, names) {
  const attack = node.refutation?.unanswered;
  if (attack) return { tone: "failure", outcome: [span("failure", "✗ "), ...names.unanswered(attack, node.side(attack.side))] };
  if (node.refutation) return { tone: "failure", outcome: [span("failure", "✗ not equivalent")] };
  if (node.identity) return { tone: "success", outcome: [span("success", "✓ equal sides")] };
  if (node.lemma) return { tone: "rule", outcome: [span("rule", `EXPAND: lemma ${node.lemma}${node.whole ? ", as whole markings" : ""}`)] };
  return { tone: "", outcome: node.first ? [] : [span("quiet", "still open")] };
}

/** What the event that was just applied means. @param {SearchEvent} event @param {Tableau} tableau */
export function narrate(event, { latest }) {
  if (event.open?.question) return "The search starts from the question.";
  if (event.open) return "The search guesses a lemma that may help, and must now prove it.";
  if (event.expand) return `EXPAND: every attack on this pair needs an answer. Meanwhile the pair is assumed to hold, as lemma ${latest?.lemma}.`;
  if (event.answer) return "One side fires, after any tokens that it lacks are added to both. The other side tries an answer with the same label.";
  if (event.reduce) return "REDUCE: one side contains the larger half of a lemma, which is replaced by the smaller half.";
  if (event.identity) return "The two sides are equal, so this branch succeeds.";
  if (event.refute?.unanswered) return "This pair fails: an attack on it has no answer.";
  if (event.refute) return "This pair fails: its sides can be told apart.";
  if (event.withdraw) return "The search gives this branch up.";
  if (event.detach) return "This lemma is still in use, so it leaves its branch and stays as a tree of its own.";
  if (event.restart) return `A new attempt starts: ${event.restart.plan}.`;
  return "";
}
