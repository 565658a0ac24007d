/** A node of a tree. Siblings are a list, so that any step takes constant time, however large the tree. */
export class Branch {
  /** @type {this | null} */ parent = null;
  /** @type {this | null} */ first = null;
  /** @type {this | null} */ last = null;
  /** @type {this | null} */ previous = null;
  /** @type {this | null} */ next = null;
  /** The roots hang from a branch of level 0, which is not shown. */
  level = 0;
  folded = false;
  /** It has left its tree. */
  gone = false;

  /** @param {this} child @param {this | null} before The sibling to go in front of, if not last. */
  adopt(child, before = null) {
    child.parent = this;
    child.next = before;
    child.previous = before ? before.previous : this.last;
    if (child.previous) child.previous.next = child;
    else this.first = child;
    if (before) before.previous = child;
    else this.last = child;
    const shift = this.level + 1 - child.level;
    for (const below of child.subtree()) below.level += shift;
  }

  /** It keeps its parent, so that a view can find its way back to the tree. */
  leave() {
    if (this.previous) this.previous.next = this.next;
    else if (this.parent) this.parent.first = this.next;
    if (this.next) this.next.previous = this.previous;
    else if (this.parent) this.parent.last = this.previous;
  }

  /** Parents come before their children. There is no recursion, since a branch may be very long. */
  *subtree() {
    for (let at = /** @type {this | null} */ (this); at; at = at.first ?? at.after(this)) yield at;
  }

  /** The first branch after this one's subtree. @param {this | null} within @returns {this | null} */
  after(within = null) {
    for (let at = /** @type {this | null} */ (this); at && at !== within; at = at.parent) {
      if (at.next) return at.next;
    }
    return null;
  }

  /** The next row of an outline. @returns {this | null} */
  rowBelow() {
    return (this.folded ? null : this.first) ?? this.after();
  }

  /** @returns {this | null} */
  rowAbove() {
    return this.previous?.lastRow() ?? (this.level > 1 ? this.parent : null);
  }

  /** @returns {this} */
  lastRow() {
    let at = this;
    while (at.last && !at.folded) at = at.last;
    return at;
  }
}
