// The keys and clicks of the outline, as in the WAI-ARIA tree pattern.

import { part } from "./dom.js";

/** @import {Branch} from "./branch.js" */
/** @import {Outline} from "./outline.js" */

const PAGE = 10;

/** @param {Branch} at @param {boolean} folded */
const fold = (at, folded) => Object.assign(at, { folded });

/** @param {Outline} outline @param {Branch} at @param {number} by */
const jump = ({ rows }, at, by) => rows[Math.max(0, Math.min(rows.indexOf(at) + by, rows.length - 1))];

/**
 * Each key gives the branch to move to.
 * @type {Record<string, (at: Branch, outline: Outline) => Branch | null | undefined>}
 */
const KEYS = {
  ArrowDown: (at) => at.rowBelow(),
  ArrowUp: (at) => at.rowAbove(),
  ArrowRight: (at) => (at.folded ? fold(at, false) : at.first),
  ArrowLeft: (at) => (at.first && !at.folded ? fold(at, true) : at.parent),
  PageDown: (at, outline) => jump(outline, at, PAGE),
  PageUp: (at, outline) => jump(outline, at, -PAGE),
  Home: (_, outline) => outline.subject?.top.first,
  End: (_, outline) => outline.subject?.top.lastRow(),
  Enter: (at, outline) => outline.subject?.describe(at).link,
};

/** @param {Outline} outline @param {() => void} onMove Called when the user takes the cursor. */
export function navigate(outline, onMove) {
  const tree = part("tree");
  /** @param {Branch | null | undefined} branch */
  const go = (branch) => {
    onMove();
    outline.moveTo(branch);
  };
  tree.addEventListener("keydown", (event) => {
    if (!outline.cursor || !Object.hasOwn(KEYS, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    go(KEYS[event.key](outline.cursor, outline));
  });
  // A click needs its row to outlive the press, so the search stops redrawing first.
  tree.addEventListener("pointerdown", onMove);
  tree.addEventListener("click", (event) => {
    const target = /** @type {Element} */ (event.target);
    const at = outline.rows[[...tree.children].findIndex((row) => row.contains(target))];
    if (!at || !document.getSelection()?.isCollapsed) return;
    if (target.closest(".link")) go(KEYS.Enter(at, outline));
    else go(target.closest(".fold") ? fold(at, !at.folded) : at);
  });
  part("earlier").addEventListener("click", () => go(outline.rows[0]));
  part("later").addEventListener("click", () => go(outline.rows.at(-1)));
}
