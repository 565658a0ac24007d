// Shows a tree as indented rows. Only the rows near the cursor are in the document, so the cost of
// drawing does not grow with the tree.

import { make, part, span } from "./dom.js";

/** @import {Branch} from "./branch.js" */
/** @import {Phrase} from "./dom.js" */

/**
 * @template {Branch} B
 * @typedef {object} Row
 * @property {Phrase} move How the node came about.
 * @property {Phrase} pair
 * @property {Phrase} outcome
 * @property {"" | "rule" | "success" | "failure"} tone
 * @property {B} [link] Where Enter goes.
 * @property {boolean} [withdrawn]
 */

/**
 * @template {Branch} B
 * @typedef {{top: B, describe(branch: B): Row<B>}} Subject
 */

/** Rows on either side of the cursor. */
const REACH = 100;
const MOVING_REACH = 15;

const [tree, scroller] = [part("tree"), part("scroller")];

export class Outline {
  /** @type {Subject<Branch> | null} */
  subject = null;
  /** @type {Branch | null} */
  cursor = null;
  /** @type {Branch[]} */
  rows = [];

  /** @param {Subject<Branch> | null} subject @param {Branch | null} cursor @param {boolean} moving The tree will change again at once. */
  show(subject, cursor = null, moving = false) {
    this.subject = subject;
    while (cursor?.gone) cursor = cursor.parent;
    for (let above = cursor?.parent; above; above = above.parent) above.folded = false;
    const offset = this.#offsetOf(cursor);
    this.cursor = cursor?.level ? cursor : (subject?.top.first ?? null);
    this.rows = around(this.cursor, moving ? MOVING_REACH : REACH);
    this.#draw();
    this.#scroll(offset);
  }

  /** @param {Branch | null | undefined} branch */
  moveTo(branch) {
    if (branch?.level) this.show(this.subject, branch);
  }

  #draw() {
    // Columns count only the levels that are present, or a deep branch would be far off to the right.
    const levels = [...new Set(this.rows.map((branch) => branch.level))].sort((a, b) => a - b);
    const inset = levels[0] > 1 ? 1 : 0;
    tree.replaceChildren(...this.rows.map((branch, i) => {
      const row = this.#row(branch);
      row.id = `row-${i}`;
      row.style.setProperty("--indent", String(levels.indexOf(branch.level) + inset));
      row.style.setProperty("--rise", String(i - this.rows.findIndex((above) => above === branch.parent)));
      return row;
    }));
    tree.hidden = part("keys").hidden = !this.cursor;
    if (this.cursor) tree.setAttribute("aria-activedescendant", `row-${this.rows.indexOf(this.cursor)}`);
    part("earlier").hidden = !this.rows[0]?.rowAbove();
    part("later").hidden = !this.rows.at(-1)?.rowBelow();
  }

  /** @param {Branch} branch */
  #row(branch) {
    const { move, pair, outcome, tone, withdrawn } = /** @type {Subject<Branch>} */ (this.subject).describe(branch);
    const state = make("div", "", span("pair", ...pair), " ", span("outcome", ...outcome, withdrawn ? span("failure", " (withdrawn)") : ""));
    const row = make("div", withdrawn ? "row withdrawn" : "row", make("div", "move", ...move), state);
    row.dataset.tone = tone;
    row.setAttribute("role", "treeitem");
    row.setAttribute("aria-level", String(branch.level));
    row.setAttribute("aria-selected", String(branch === this.cursor));
    if (branch.first) row.setAttribute("aria-expanded", String(!branch.folded));
    return row;
  }

  /** @param {Branch | null} branch */
  #element(branch) {
    return /** @type {HTMLElement | undefined} */ (branch ? tree.children[this.rows.indexOf(branch)] : undefined);
  }

  /** @param {Branch | null} branch */
  #offsetOf(branch) {
    const row = this.#element(branch);
    return row ? row.offsetTop - scroller.scrollTop : null;
  }

  /** Keeps the cursor where it was on the screen, and in sight. It never scrolls the page. @param {number | null} offset */
  #scroll(offset) {
    const row = this.#element(this.cursor);
    if (!row) return;
    const lowest = scroller.clientHeight - row.offsetHeight;
    scroller.scrollTop = row.offsetTop - Math.max(0, Math.min(offset ?? lowest * 0.75, lowest));
    scroller.scrollLeft = /** @type {HTMLElement} */ (row.firstChild).offsetLeft - scroller.clientWidth / 3;
  }
}

/** @param {Branch | null} cursor @param {number} reach */
function around(cursor, reach) {
  const rows = [];
  for (let at = cursor; at && rows.length <= reach; at = at.rowAbove()) rows.unshift(at);
  for (let at = cursor?.rowBelow(); at && rows.length <= 2 * reach; at = at.rowBelow()) rows.push(at);
  return rows;
}
