// Joins the panels: opens the nets, asks the question, and shows what comes back.

import { CallError, describeError, Mistake, setToken } from "./api.js";
import { button, field, input, part, select } from "./dom.js";
import { MAX_LISTED, NetPanel } from "./net.js";
import { ProofPanel } from "./proof.js";
import { addPlace, fieldOf, reading, READING_FIELDS, refreshForm, request, task, TASKS } from "./question.js";
import { showResult, showState, showStatistics } from "./result.js";
import { legend, split } from "./scene.js";
import { Search } from "./search.js";
import { offerSources } from "./sources.js";

/** @import {Scene} from "./scene.js" */

/** Milliseconds between redraws of a running search. */
const FRAME = 120;

const panels = [new NetPanel(part("first")), new NetPanel(part("second"))];
const proof = new ProofPanel(showScene);
/** @type {AbortController | null} */
let asking = null;
/** What to do again once there is a token. */
let retry = () => {};

const shownPanels = () => panels.slice(0, task() === "compare" ? 2 : 1);

/** Starts afresh, since a net, its labels or the task has changed. */
function open() {
  setAsking(null);
  proof.clear();
  refreshForm();
  showState("none", TASKS[task()].prompt);
  const compares = task() === "compare";
  part("second").hidden = !compares;
  part("first").classList.toggle("pickable", task() === "check");
  part("places").replaceChildren();
  shownPanels().forEach((panel, i) => {
    panel.part(".role").textContent = compares ? ["First", "Second"][i] : "";
    panel.part(".role").classList.add(["left", "right"][i]);
    panel.load(reading);
    const { ready } = panel;
    ready?.then(
      ({ names }) => {
        const places = [...names.places.values()].slice(0, MAX_LISTED);
        part("places").replaceChildren(...places.map(({ text }) => new Option(text, text)));
      },
      (error) => panel.ready === ready && report(panel.part(".error"), error, open),
    );
  });
}

/** @param {Scene | null} scene @param {boolean} reveal */
function showScene(scene, reveal) {
  const scenes = scene && task() === "compare" ? split(scene) : [scene, null];
  panels.forEach((panel, i) => panel.show(scenes[i], reveal));
  part("legend").replaceChildren(...(scene ? legend(scene) : []));
}

async function ask() {
  const call = new AbortController();
  setAsking(call);
  proof.clear();
  showState("running");
  part("result").scrollIntoView({ block: "nearest" });
  const search = new Search();
  const failure = await run(search, call.signal).then(
    () => null,
    (error) => ({ error }),
  );
  if (asking !== call) return; // another net or question has taken its place
  const aborted = call.signal.aborted;
  setAsking(null);
  if (!failure) showResult(search);
  else if (aborted) showState("aborted", "The search was stopped before it had an answer.");
  else showState("failed");
  showStatistics(search);
  proof.finish();
  if (!failure) part("result").scrollIntoView({ block: "nearest" });
  else if (!aborted) report(part("question-error"), failure.error, ask);
}

/** @param {Search} search @param {AbortSignal} signal */
async function run(search, signal) {
  const nets = await Promise.all(
    shownPanels().map(({ ready }) => ready ?? Promise.reject(new Mistake("", "Open a second net first."))),
  );
  signal.throwIfAborted();
  proof.start(
    search,
    nets.map(({ names }) => names),
    input("weak").checked,
  );
  const frames = setInterval(() => {
    showStatistics(search);
    proof.refresh();
  }, FRAME);
  try {
    await search.run(TASKS[task()].rpc, request(nets.map(({ file }) => file)), signal);
  } finally {
    clearInterval(frames);
  }
}

/** Ends the current call, if there is one, and clears its faults. @param {AbortController | null} call */
function setAsking(call) {
  asking?.abort();
  asking = call;
  // A hidden button would lose the focus.
  if (!call && document.activeElement === button("abort")) button("check").focus({ preventScroll: true });
  button("abort").hidden = !call;
  part("question-error").replaceChildren();
  for (const marked of document.querySelectorAll("[aria-invalid]")) marked.removeAttribute("aria-invalid");
}

/** @param {HTMLElement} where @param {unknown} error @param {() => void} again */
function report(where, error, again) {
  const id = error instanceof Mistake ? fieldOf(error) : undefined;
  (id ? part("question-error") : where).textContent = describeError(error);
  if (id) {
    field(id).closest("details")?.setAttribute("open", "");
    field(id).setAttribute("aria-invalid", "true");
    field(id).focus();
  } else if (error instanceof CallError && error.needsToken) {
    retry = again;
    if (!input("token").value) where.replaceChildren();
    part("sign-in").hidden = false;
    input("token").focus();
  }
}

part("question").addEventListener("submit", (event) => {
  event.preventDefault();
  void ask();
});
part("sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  setToken(input("token").value.trim());
  part("sign-in").hidden = true;
  select("example").focus();
  open();
  if (retry !== open) retry();
});
for (const id of READING_FIELDS) field(id).addEventListener("change", open);
panels[0].onPick = (/** @type {string} */ place) => task() === "check" && addPlace(place);
button("abort").addEventListener("click", () => asking?.abort());
document.addEventListener("keydown", (event) => event.key === "Escape" && asking?.abort());
offerSources(panels, open);
