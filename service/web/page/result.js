// The result panel.

import { fillList, make, part, plural } from "./dom.js";

/** @import {Certificate, Result} from "./messages.js" */
/** @import {Search} from "./search.js" */

const HEADLINES = {
  none: "",
  laws: "",
  running: "Searching…",
  yes: "Yes.",
  no: "No.",
  unknown: "Unknown.",
  aborted: "Aborted.",
  failed: "No answer.",
};
const STATES = /** @type {const} */ ({
  VERDICT_EQUIVALENT: "yes",
  VERDICT_NOT_EQUIVALENT: "no",
  VERDICT_UNKNOWN: "unknown",
});

/** @type {Record<string, string>} */
const SHORTFALLS = {
  REASON_TIME: "time ran out",
  REASON_NODES: "it ran out of nodes",
  REASON_MEMORY: "memory ran out",
};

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

/** @param {Search} search One that has its result. */
export function showResult(search) {
  const result = /** @type {Result} */ (search.result);
  const [claim, ...lines] = result.explanation?.lines ?? describeBasis(result);
  if (result.verdict) {
    showState(STATES[result.verdict], claim);
  } else {
    showState(result.completeness === "COMPLETENESS_CUT_SHORT" ? "unknown" : "laws", claim);
    part("verdict").textContent = search.laws.length ? `${plural(search.laws.length, "law")}.` : "No laws.";
  }
  part("explanation").replaceChildren(...lines.map(paragraph));
  fillList(part("warnings"), result.warnings ?? []);
  certificate = search.certificate;
  part("download").hidden = !certificate;
}

/** @param {string} line */
function paragraph(line) {
  const element = make("p", "", line.trimStart());
  element.style.setProperty("--spaces", String(line.length - line.trimStart().length));
  return element;
}

/** @param {Result} result */
function describeBasis({ completeness, size, reason = "", unknown = [] }) {
  if (completeness === "COMPLETENESS_COMPLETE") return ["The list is complete: every equivalence follows from it."];
  const reach = `The list is complete for resources of up to ${plural(size, "token")}.`;
  if (completeness === "COMPLETENESS_UP_TO_SIZE") return [reach];
  return [
    `The search was cut short: ${SHORTFALLS[reason] ?? "some pairs stayed unknown"}.`,
    ...(size ? [reach] : []),
    ...unknown.slice(0, 5).map(({ left, right }) => `Neither proved nor refuted: ${left.text} vs ${right.text}`),
  ];
}

/** @param {Search} search */
export function showStatistics({ statistics, events, stage, result }) {
  if (!statistics.elapsed && !events) return;
  const seconds = parseFloat(statistics.elapsed ?? "0");
  part("statistics").textContent = [
    result ? "" : stage,
    plural(statistics.nodes, "node"),
    result ? "" : plural(events, "event"),
    seconds < 1 ? `${(seconds * 1000).toFixed(1)} ms` : `${seconds.toFixed(1)} s`,
  ]
    .filter(Boolean)
    .join(" · ");
}
