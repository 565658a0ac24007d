// Folds a search's events into its current tableau.

import { Branch } from "./branch.js";
import { other } from "./players.js";

/** @import {NodeMessage, SearchEvent, Side} from "./messages.js" */

export class TableauNode extends Branch {
  /** The message has the attacker's result on its left. If that came from the right, it may be swapped back. */
  swapped = false;
  /** Its number as a lemma, once it is expanded. */
  lemma = 0;
  whole = false;
  identity = false;
  /** @type {SearchEvent["refute"]} */
  refutation = undefined;
  /** It is shown struck out, until the next event removes it. */
  withdrawn = false;
  /** It is a lemma that the finished proof does not use. */
  unused = false;
  /** The method whose turn it was when the node was added. */
  stage = "";

  /** @param {NodeMessage} message */
  constructor(message) {
    super();
    this.message = message;
  }

  /** Translates a side of the message to a side as shown. @param {Side} side */
  side(side) {
    return this.swapped ? other(side) : side;
  }
}

export class Tableau {
  top = new TableauNode({ id: "" });
  /** @type {Map<string, TableauNode>} */
  nodes = new Map();
  /** The node that changed last. @type {TableauNode | null} */
  latest = null;
  /** The paper's pairs are ordered, so each is shown as its algorithm holds it. */
  asPrinted = false;
  /** What the latest stage or restart set out to do, if it has applied no rule. A verdict is then not the tree's. */
  overtakenBy = "";
  #stage = "";
  #lemmas = 0;

  /** @param {SearchEvent} event */
  apply(event) {
    this.settle();
    const added = event.answer ?? event.reduce ?? event.open;
    const changed = event.expand ?? event.identity ?? event.refute ?? event.withdraw ?? event.detach;
    if (!event.open) this.overtakenBy = event.stage?.method ?? event.restart?.plan ?? "";
    this.#stage = event.stage?.method ?? this.#stage;
    this.asPrinted ||= Boolean(event.expand?.children); // only the paper's EXPAND chooses its children at once
    if (added) this.latest = this.#add(added);
    if (!changed) return;
    const node = (this.latest = this.#get(changed.node));
    if (event.identity) node.identity = true;
    else if (event.refute) node.refutation = event.refute;
    else if (event.withdraw) for (const below of node.subtree()) below.withdrawn = true;
    else if (event.detach) this.#detach(node);
    else if (event.expand) {
      node.lemma = ++this.#lemmas;
      node.whole = event.expand.whole ?? false;
      for (const child of event.expand.children ?? []) this.#add(child);
    }
  }

  /** Removes a branch that has just been withdrawn. */
  settle() {
    const node = this.latest;
    if (!node?.withdrawn || node.gone) return;
    for (const below of node.subtree()) {
      below.gone = true;
      this.nodes.delete(below.message.id);
    }
    node.leave();
  }

  /** The node whose lemma gave this one, if it is the result of REDUCE. @param {TableauNode} node */
  lemmaOf(node) {
    return this.nodes.get(node.message.reduction?.rule ?? "");
  }

  /** Folds the lemmas that the question does not rest on. */
  foldUnused() {
    const needed = new Set(this.top.first ? [this.top.first] : []);
    for (const node of needed) {
      for (let child = node.first; child; child = child.next) needed.add(child);
      needed.add(this.lemmaOf(node) ?? node);
    }
    for (let root = this.top.first; root; root = root.next) {
      root.folded = root.unused = ![...root.subtree()].some((node) => needed.has(node));
    }
  }

  /** @param {string} id */
  #get(id) {
    const node = this.nodes.get(id);
    if (!node) throw new Error(`an event names node ${id}, which is not in the tree`);
    return node;
  }

  /** @param {NodeMessage} message */
  #add(message) {
    const node = new TableauNode(message);
    const parent = message.parent ? this.#get(message.parent) : this.top;
    node.stage = this.#stage;
    node.swapped = !this.asPrinted && parent.swapped !== (message.attack?.side === "SIDE_RIGHT");
    parent.adopt(node, message.question ? parent.first : null);
    this.nodes.set(message.id, node);
    return node;
  }

  /** @param {TableauNode} node */
  #detach(node) {
    const { id, left, right } = node.message;
    node.message = { id, left, right };
    node.leave();
    this.top.adopt(node);
  }
}
