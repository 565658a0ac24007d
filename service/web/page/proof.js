// The proof panel: the tree while it grows, then the final tableau or the winning attack.

import { ATTACK_KEY, attackSubject } from "./attack.js";
import { input, make, part, plural } from "./dom.js";
import { Names } from "./names.js";
import { navigate } from "./navigate.js";
import { Outline } from "./outline.js";
import { MAX_NODES, MAX_STEPS, Search } from "./search.js";
import { Stepper } from "./stepper.js";
import { Tableau } from "./tableau.js";
import { narrate, TABLEAU_KEY, tableauSubject } from "./tell.js";

/** @import {Position, Result} from "./messages.js" */

const [narration, follow] = [part("narration"), input("follow")];

export class ProofPanel {
  #outline = new Outline();
  #stepper = new Stepper((step) => this.#showStep(step));
  #search = new Search();
  #names = new Names({});
  /** @type {Position[]} */
  #attack = [];

  constructor() {
    navigate(this.#outline, () => (follow.checked = false));
    input("view-attack").addEventListener("change", () => this.#showAttack());
    input("view-search").addEventListener("change", () => this.#showSearch());
  }

  clear() {
    this.#stepper.offer(0);
    this.#outline.show(null);
    part("views").hidden = part("following").hidden = true;
    this.#say("The tree grows here as the search runs.");
  }

  /** @param {Search} search @param {Names} names */
  start(search, names) {
    this.clear();
    [this.#search, this.#names] = [search, names];
    part("following").hidden = false;
    follow.checked = true;
  }

  /** Draws the search as it now stands, unless the user is reading it. */
  refresh() {
    if (!follow.checked || this.#search.events === 0) return;
    const { tableau } = this.#search;
    this.#outline.show(tableauSubject(tableau, this.#names), tableau.latest, true);
    this.#say(this.#key());
  }

  /** @param {Result} [result] There is none if the call was aborted or failed. */
  finish(result) {
    const { tableau, events, frozen } = this.#search;
    tableau.settle();
    if (result?.verdict === "VERDICT_EQUIVALENT" && !frozen) tableau.foldUnused();
    this.#attack = result?.explanation?.attack ?? [];
    part("following").hidden = true;
    part("views").hidden = this.#attack.length === 0 || events === 0;
    input("view-attack").checked = true;
    if (this.#attack.length) this.#showAttack();
    else this.#showSearch();
  }

  #showAttack() {
    this.#stepper.offer(0);
    this.#outline.show(attackSubject(this.#attack, this.#names));
    this.#say(ATTACK_KEY);
  }

  #showSearch() {
    const { tableau, events } = this.#search;
    this.#stepper.offer(events <= MAX_STEPS ? events : 0);
    this.#outline.show(tableauSubject(tableau, this.#names));
    this.#say(this.#key() + (events > MAX_STEPS ? " This search is too long to step through." : ""));
  }

  /** @param {number} step */
  #showStep(step) {
    const { history } = this.#search;
    const tableau = new Tableau();
    for (const event of history.slice(0, step)) tableau.apply(event);
    this.#outline.show(tableauSubject(tableau, this.#names), tableau.latest);
    const row = make("span", "unseen", " ", document.querySelector("[aria-selected=true]")?.textContent ?? "");
    narration.setAttribute("aria-live", "polite");
    narration.replaceChildren(make("strong", "", `Step ${step} of ${history.length}. `), narrate(history[step - 1], tableau), row);
  }

  #key() {
    if (this.#search.frozen) return `The tree is shown as it was at ${plural(MAX_NODES, "node")}, which is all that the page holds.`;
    return this.#search.events ? TABLEAU_KEY : "There is no tree to show.";
  }

  /** Only steps are read aloud, and not a running search. @param {string} text */
  #say(text) {
    narration.removeAttribute("aria-live");
    narration.textContent = text;
  }
}
