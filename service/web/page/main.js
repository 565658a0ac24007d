// Joins the panels: opens a net, asks the question, and shows what comes back.

import { CallError, describeError, setToken } from "./api.js";
import { button, input, part, select } from "./dom.js";
import { clearNet, showNet } from "./net.js";
import { ProofPanel } from "./proof.js";
import { showResult, showState, showStatistics } from "./result.js";
import { Search } from "./search.js";
import { offerSources } from "./sources.js";

/** @import {OpenNet} from "./net.js" */
/** @import {Source} from "./sources.js" */

/** Milliseconds between redraws of a running search. */
const FRAME = 120;

const proof = new ProofPanel();
/** @type {OpenNet | null} */
let net = null;
let reading = new AbortController();
/** @type {AbortController | null} */
let asking = null;
/** What to do again once there is a token. */
let retry = () => {};

/** @param {Source} source */
async function open(source) {
  reading.abort();
  const { signal } = (reading = new AbortController());
  net = null;
  setAsking(null);
  clearNet();
  proof.clear();
  showState("none", "Choose a net and two resources, then press Check.");
  try {
    net = await showNet(await source(), signal);
    setAsking(null);
  } catch (error) {
    if (!signal.aborted) report("net-error", error, () => open(source));
  }
}

async function ask() {
  if (!net) return;
  const { file, names, warnings } = net;
  const [search, call] = [new Search(), new AbortController()];
  setAsking(call);
  showState("running");
  proof.start(search, names);
  const frames = setInterval(() => {
    showStatistics(search);
    proof.refresh();
  }, FRAME);
  const outcome = await search.run({ file, ...question() }, call.signal).then((result) => ({ result }), (error) => ({ error }));
  clearInterval(frames);
  if (asking !== call) return; // another net or question has taken its place
  const aborted = call.signal.aborted;
  setAsking(null);
  if ("result" in outcome) showResult(outcome.result, search, warnings);
  else if (aborted) showState("aborted", "The search was stopped before it had an answer.");
  else {
    showState("failed");
    report("question-error", outcome.error, ask);
  }
  showStatistics(search);
  proof.finish("result" in outcome ? outcome.result : undefined);
}

function question() {
  return {
    left: { text: input("left").value },
    right: { text: input("right").value },
    relation: select("relation").value,
    strategy: select("strategy").value,
    events: input("watch").checked ? "EVENTS_ALL" : "EVENTS_PROGRESS",
  };
}

/** Ends the current call, if there is one, and clears its faults. @param {AbortController | null} call */
function setAsking(call) {
  asking?.abort();
  asking = call;
  button("check").disabled = !net;
  // A disabled button would lose the focus.
  if (!call && document.activeElement === button("abort")) button("check").focus();
  button("abort").disabled = !call;
  part("question-error").replaceChildren();
  for (const side of ["left", "right"]) input(side).removeAttribute("aria-invalid");
}

/** @param {string} where @param {unknown} error @param {() => void} again */
function report(where, error, again) {
  part(where).textContent = describeError(error);
  if (!(error instanceof CallError)) return;
  const side = error.field.split(".")[0];
  if (side === "left" || side === "right") {
    input(side).setAttribute("aria-invalid", "true");
    input(side).focus();
  } else if (error.needsToken) {
    retry = again;
    if (!input("token").value) part(where).replaceChildren();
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
  retry();
});
button("abort").addEventListener("click", () => asking?.abort());
document.addEventListener("keydown", (event) => event.key === "Escape" && asking?.abort());
offerSources(open);
