// The result panel.

import { fillList, part, plural } from "./dom.js";

/** @import {Certificate, Result} from "./messages.js" */
/** @import {Search} from "./search.js" */

const HEADLINES = { none: "", running: "Searching…", yes: "Yes.", no: "No.", unknown: "Unknown.", aborted: "Aborted.", failed: "No answer." };
const STATES = /** @type {const} */ ({ VERDICT_EQUIVALENT: "yes", VERDICT_NOT_EQUIVALENT: "no", VERDICT_UNKNOWN: "unknown" });

/** @type {Certificate | null} */
let certificate = null;

part("download").addEventListener("click", () => {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(certificate), "\n"], { type: "application/json" }));
  link.download = "certificate.json";
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
});

/** @param {keyof typeof HEADLINES} state @param {string} claim */
export function showState(state, claim = "") {
  part("result").dataset.verdict = state;
  part("verdict").textContent = HEADLINES[state];
  part("claim").textContent = claim;
  for (const id of ["explanation", "warnings", "statistics"]) part(id).replaceChildren();
  part("download").hidden = true;
  certificate = null;
}

/** @param {Result} result @param {Search} search @param {string[]} known Warnings that are already on the page. */
export function showResult(result, search, known) {
  const [claim, ...lines] = result.explanation?.lines ?? [];
  showState(STATES[result.verdict], claim);
  part("explanation").textContent = lines.join("\n");
  fillList("warnings", result.warnings?.filter((warning) => !known.includes(warning)) ?? []);
  certificate = search.certificate;
  part("download").hidden = !certificate;
}

/** @param {Search} search */
export function showStatistics({ statistics, events }) {
  if (!statistics.nodes && !events) return;
  const seconds = parseFloat(statistics.elapsed ?? "0");
  part("statistics").textContent = [
    plural(statistics.nodes, "node"),
    plural(statistics.lemmas, "lemma"),
    plural(statistics.refutations, "refutation"),
    plural(events, "event"),
    seconds < 1 ? `${(seconds * 1000).toFixed(1)} ms` : `${seconds.toFixed(1)} s`,
  ].join(" · ");
}
