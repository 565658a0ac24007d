// The proof panel: the tree while it grows, then the final tableau, the winning attack or the laws.

import { ATTACK_KEY, attackSubject } from "./attack.js";
import { input, make, part, plural } from "./dom.js";
import { LAWS_KEY, lawsSubject } from "./laws.js";
import { Names, together } from "./names.js";
import { navigate } from "./navigate.js";
import { Outline } from "./outline.js";
import { Players } from "./players.js";
import { MAX_NODES, MAX_STEPS, Search } from "./search.js";
import { Stepper } from "./stepper.js";
import { Tableau } from "./tableau.js";
import { narrate, PAPER_KEY, TABLEAU_KEY, tableauSubject, TOGETHER_KEY, WEAK_KEY } from "./tell.js";

/** @import {Scene} from "./scene.js" */

const [narration, follow] = [part("narration"), input("follow")];

export class ProofPanel {
  #outline;
  #stepper = new Stepper((step) => this.#showStep(step));
  #search = new Search();
  /** An attack is played in the user's nets. A comparison's search runs in one net made of the two. */
  #players = new Players([new Names({})], false);
  #searchers = this.#players;

  /** @param {(scene: Scene | null, reveal: boolean) => void} onSelect */
  constructor(onSelect) {
    this.#outline = new Outline(onSelect);
    navigate(this.#outline, () => (follow.checked = false));
    input("view-attack").addEventListener("change", () => this.#showAttack());
    input("view-search").addEventListener("change", () => this.#showSearch());
  }

  clear() {
    this.#search = new Search();
    this.#stepper.offer(0);
    this.#outline.show(null);
    part("proof").hidden = part("views").hidden = part("following").hidden = true;
  }

  /** @param {Search} search @param {Names[]} names Of each net. @param {boolean} weak */
  start(search, names, weak) {
    this.#search = search;
    this.#players = this.#searchers = new Players(names, weak);
    if (names.length > 1) this.#searchers = new Players([new Names(together(names.map(({ net }) => net)))], weak);
    part("following").hidden = false;
    follow.checked = true;
  }

  /** Draws the search as it now stands, unless the user is reading it. */
  refresh() {
    const { tableau, events, laws } = this.#search;
    if (!follow.checked) return;
    if (laws.length) this.#showLaws();
    if (events === 0) return;
    this.#say("Search", this.#key());
    this.#outline.show(tableauSubject(tableau, this.#searchers), tableau.latest, true);
  }

  /** There is no result if the call was aborted or failed. */
  finish() {
    const { tableau, events, frozen, laws, result } = this.#search;
    tableau.settle();
    const attacks = Boolean(result?.explanation?.attack);
    part("following").hidden = true;
    part("views").hidden = !attacks || events === 0;
    input("view-attack").checked = true;
    if (this.#proves() && !frozen) tableau.foldUnused();
    if (attacks) this.#showAttack();
    else if (laws.length) this.#showLaws();
    else if (events) this.#showSearch();
  }

  /** Whether the tree is the proof of a yes, which it is not if another method was quicker. */
  #proves() {
    const { result, tableau } = this.#search;
    return result?.verdict === "VERDICT_EQUIVALENT" && !tableau.overtakenBy;
  }

  #showAttack() {
    this.#stepper.offer(0);
    this.#say("Where they differ", ATTACK_KEY);
    const subject = attackSubject(this.#search.result?.explanation?.attack ?? [], this.#players);
    this.#outline.show(subject, subject.start);
  }

  #showLaws() {
    this.#say("Laws", LAWS_KEY);
    this.#outline.show(lawsSubject(this.#search.laws, this.#players));
  }

  #showSearch() {
    const { tableau, events, result } = this.#search;
    this.#stepper.offer(events <= MAX_STEPS ? events : 0);
    if (result?.verdict === "VERDICT_EQUIVALENT" && !this.#proves()) {
      this.#say("Proof", `It was found by ${tableau.overtakenBy}, so it has no tree. The certificate holds it.`);
      this.#outline.show(null);
      return;
    }
    this.#say(
      this.#proves() ? "Proof" : "Search",
      this.#key() + (events > MAX_STEPS ? " This search is too long to step through." : ""),
    );
    this.#outline.show(tableauSubject(tableau, this.#searchers));
  }

  /** @param {number} step */
  #showStep(step) {
    const { history } = this.#search;
    const tableau = new Tableau();
    for (const event of history.slice(0, step)) tableau.apply(event);
    this.#outline.show(tableauSubject(tableau, this.#searchers), tableau.latest);
    const row = make("span", "unseen", " ", document.querySelector("[aria-selected=true]")?.textContent ?? "");
    narration.setAttribute("aria-live", "polite");
    narration.replaceChildren(
      make("strong", "", `Step ${step} of ${history.length}. `),
      narrate(history[step - 1], tableau),
      row,
    );
  }

  #key() {
    const { frozen, tableau } = this.#search;
    if (frozen) return `The tree is shown as it was at ${plural(MAX_NODES, "node")}, which is all that the page holds.`;
    const compares = this.#searchers !== this.#players;
    return [TABLEAU_KEY, tableau.asPrinted && PAPER_KEY, compares && TOGETHER_KEY, this.#players.weak && WEAK_KEY]
      .filter(Boolean)
      .join(" ");
  }

  /** Only steps are read aloud, and not a running search. @param {string} heading @param {string} text */
  #say(heading, text) {
    part("proof").hidden = false;
    part("proof-heading").textContent = heading;
    narration.removeAttribute("aria-live");
    narration.textContent = text;
  }
}
