// Shows a tree as indented rows. Only the rows near the cursor are in the document, so the cost of
// drawing does not grow with the tree.

import { make, part, span } from "./dom.js";

/** @import {Branch} from "./branch.js" */
/** @import {Phrase} from "./dom.js" */
/** @import {Scene} from "./scene.js" */

/**
 * @template {Branch} B
 * @typedef {object} Row
 * @property {Phrase} move How the node came about.
 * @property {Phrase} pair
 * @property {Phrase} outcome
 * @property {"" | "rule" | "success" | "failure"} tone
 * @property {B} [link] Where Enter goes.
 * @property {boolean} [withdrawn]
 * @property {number} [column] How far it is indented, if not by its level.
 * @property {boolean} [forks] Whether it starts a branch, if not every child does.
 * @property {() => Scene} scene What it shows on the nets.
 */

/**
 * @template {Branch} B
 * @typedef {{top: B, start?: B, describe(branch: B): Row<B>}} Subject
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
  #onSelect;

  /** @param {(scene: Scene | null, reveal: boolean) => void} onSelect */
  constructor(onSelect) {
    this.#onSelect = onSelect;
  }

  /**
   * @param {Subject<Branch> | null} subject
   * @param {Branch | null} cursor
   * @param {boolean} moving The tree will change again at once.
   */
  show(subject, cursor = null, moving = false) {
    this.subject = subject;
    while (cursor?.gone) cursor = cursor.parent;
    for (let above = cursor?.parent; above; above = above.parent) above.folded = false;
    const offset = this.#offsetOf(cursor);
    this.cursor = cursor?.level ? cursor : (subject?.top.first ?? null);
    this.rows = around(this.cursor, moving ? MOVING_REACH : REACH);
    this.#draw();
    this.#onSelect(subject && this.cursor && subject.describe(this.cursor).scene(), !moving);
    this.#scroll(offset);
  }

  /** @param {Branch | null | undefined} branch */
  moveTo(branch) {
    if (branch?.level) this.show(this.subject, branch);
  }

  #draw() {
    const subject = /** @type {Subject<Branch>} */ (this.subject);
    const rows = this.rows.map((branch) => ({
      column: branch.level - 1,
      forks: branch.level > 1,
      ...subject.describe(branch),
    }));
    // Only the columns that are present count, or a deep branch would be far off to the right.
    const columns = [...new Set([0, ...rows.map(({ column }) => column)])].sort((a, b) => a - b);
    tree.style.setProperty("--columns", String(columns.length));
    tree.replaceChildren(
      ...rows.map((row, i) => {
        const element = this.#row(this.rows[i], row);
        element.id = `row-${i}`;
        element.style.setProperty("--indent", String(columns.indexOf(row.column)));
        return element;
      }),
    );
    tree.hidden = !this.cursor;
    if (this.cursor) tree.setAttribute("aria-activedescendant", `row-${this.rows.indexOf(this.cursor)}`);
    part("earlier").hidden = !this.rows[0]?.rowAbove();
    part("later").hidden = !this.rows.at(-1)?.rowBelow();
  }

  /** @param {Branch} branch @param {Row<Branch>} description */
  #row(branch, { move, pair, outcome, tone, withdrawn, forks }) {
    const fate = span("outcome", ...outcome, withdrawn ? span("failure", " (withdrawn)") : "");
    const state = make("div", "", span("pair", branch.first ? span("fold") : "", ...pair), " ", fate);
    const row = make("div", "row", make("div", "move", ...move), state);
    row.classList.toggle("withdrawn", Boolean(withdrawn));
    row.classList.toggle("forks", Boolean(forks));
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

  /**
   * Keeps the cursor where it was on the screen, and in sight. It never scrolls the page.
   * @param {number | null} offset
   */
  #scroll(offset) {
    const row = this.#element(this.cursor);
    if (!row) return;
    const lowest = scroller.clientHeight - row.offsetHeight;
    scroller.scrollTop = row.offsetTop - Math.max(0, Math.min(offset ?? lowest, lowest));
  }
}

/** @param {Branch | null} cursor @param {number} reach */
function around(cursor, reach) {
  const rows = [];
  for (let at = cursor; at && rows.length <= reach; at = at.rowAbove()) rows.unshift(at);
  for (let at = cursor?.rowBelow(); at && rows.length <= 2 * reach; at = at.rowBelow()) rows.push(at);
  return rows;
}
