// The question's form: what it says, and the request that it makes.

import { Mistake } from "./api.js";
import { button, field, input, part, select } from "./dom.js";

/** @import {Example} from "./examples.js" */
/** @import {NetFile, RelabelRule} from "./messages.js" */
/** @typedef {"check" | "compare" | "laws"} Task */
/** @typedef {{relabel: RelabelRule[], hideUnnamed: boolean, ignoreTime: boolean}} Reading How to read a net. */

export const TASKS = {
  check: { rpc: "Check", action: "Check", prompt: "Can one resource replace the other, with no visible change?" },
  compare: { rpc: "Compare", action: "Compare", prompt: "Do the two nets behave alike, from their initial markings?" },
  laws: { rpc: "Basis", action: "List laws", prompt: "Which resources of the net can replace each other?" },
};

/** The fields that change the net. */
export const READING_FIELDS = ["hide", "observe", "relabel", "hide-unnamed", "ignore-time"];

const form = /** @type {HTMLFormElement} */ (part("question"));
/** The resource that a clicked place is added to. */
let target = "left";

/** @returns {Task} */
export const task = () => (input("task-compare").checked ? "compare" : input("task-laws").checked ? "laws" : "check");

/** Shows the fields of the task, and sums up the options, which may be folded away. */
export function refreshForm() {
  for (const group of form.querySelectorAll("fieldset")) {
    group.hidden = group.disabled = !group.dataset.tasks?.includes(task());
  }
  button("check").textContent = TASKS[task()].action;
  const lists = task() === "check" ? ["relation", "strategy"].map(select) : [];
  const valued = (/** @type {string} */ id, before = "", after = "") =>
    field(id).value && before + field(id).value + after;
  const chosen = [
    ...lists.map((list) => list.selectedIndex > 0 && list.selectedOptions[0].text.toLowerCase()),
    valued("hide", "hide "),
    valued("observe", "observe "),
    valued("relabel", "relabel "),
    valued("time", "", " s"),
    input("hide-unnamed").checked && "unnamed are silent",
    input("ignore-time").checked && "no timing",
  ].filter(Boolean);
  part("chosen").textContent = chosen.length ? `: ${chosen.join(" · ")}` : "";
}

/** @param {Example["fields"]} values What is not given goes back to its default. */
export function fillForm(values) {
  form.reset();
  for (const [id, value] of Object.entries(values)) {
    if (typeof value === "string") field(id).value = value;
    else input(id).checked = value;
  }
}

/** As on the command line, the first rule that matches a label applies. @returns {Reading} */
export function reading() {
  const relabel = field("relabel")
    .value.split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .map((line) => {
      const at = line.lastIndexOf("=");
      if (at < 0 || at === line.length - 1)
        throw new Mistake("relabel", `Write a rule as REGEX=LABEL, and not as ${line}`);
      return { pattern: line.slice(0, at), label: line.slice(at + 1) };
    });
  const [hide, observe] = [input("hide").value, input("observe").value];
  if (hide) relabel.push({ pattern: hide, label: "tau" });
  if (observe) relabel.push({ pattern: observe, label: "$0" }, { pattern: "(?s).*", label: "tau" });
  return { relabel, hideUnnamed: input("hide-unnamed").checked, ignoreTime: input("ignore-time").checked };
}

/** @param {NetFile[]} files */
export function request([file, secondFile]) {
  const seconds = input("time").valueAsNumber;
  const common = {
    relabel: reading().relabel,
    weak: input("weak").checked || undefined,
    budget: seconds ? { time: `${seconds.toFixed(3)}s` } : undefined,
  };
  if (task() === "laws") return { ...common, file, shortForm: true };
  const events = input("watch").checked ? "EVENTS_ALL" : "EVENTS_PROGRESS";
  if (task() === "compare") return { ...common, events, firstFile: file, secondFile, finish: input("finish").checked };
  const [left, right] = [{ text: input("left").value }, { text: input("right").value }];
  return {
    ...common,
    events,
    file,
    left,
    right,
    relation: select("relation").value,
    strategy: select("strategy").value,
  };
}

/** The id of the form's field that is at fault, if one is. @param {Mistake} mistake */
export function fieldOf({ field: path, message }) {
  const [name] = path.split(/[.[]/);
  if (name !== "relabel") return ["left", "right", "strategy", "finish", "weak"].find((id) => id === name);
  // Three fields make the rules, and the message quotes the pattern.
  return ["hide", "observe"].find((id) => input(id).value && message.includes(JSON.stringify(input(id).value))) ?? name;
}

/** Adds a token to the resource that had the focus last. @param {string} place As it is typed. */
export function addPlace(place) {
  const text = input(target).value.trim();
  const terms = text === "" || text === "0" ? [] : text.split(" + ");
  const times = (/** @type {string} */ term) =>
    term === place ? "1" : term.endsWith(`*${place}`) ? term.slice(0, -place.length - 1) : "";
  const at = terms.findIndex((term) => /^\d+$/.test(times(term)));
  if (at < 0) terms.push(place);
  else terms[at] = `${BigInt(times(terms[at])) + 1n}*${place}`;
  input(target).value = terms.join(" + ");
}

for (const side of ["left", "right"]) {
  input(side).addEventListener("focus", () => {
    input(target).classList.remove("target");
    target = part("target").className = part("target").textContent = side;
    input(target).classList.add("target");
  });
}
form.addEventListener("input", refreshForm);
// A field that is folded away could not say what is wrong with it.
part("options").addEventListener("invalid", () => part("options").setAttribute("open", ""), true);
