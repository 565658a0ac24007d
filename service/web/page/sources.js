// The three ways to choose a net: an example, the file picker, and a drop anywhere on the page.

import { input, part, select } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { fillForm, task } from "./question.js";

/** @import {NetFile} from "./messages.js" */
/** @import {NetPanel} from "./net.js" */
/** @typedef {() => Promise<NetFile>} Source */

const examples = select("example");

/** The bytes go as they are, since only the server knows every encoding. @param {File} file @returns {Source} */
function sourceOf(file) {
  /** @type {Promise<NetFile>} */
  const content = new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, data: String(reader.result).split(",")[1] ?? "" });
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
  return () => content;
}

const hasExample = () => !examples.selectedOptions[0]?.disabled;

/** Lists the task's examples, and takes the first unless the user has opened a file. @param {NetPanel[]} panels */
function listExamples(panels, take = hasExample()) {
  const own = Object.assign(new Option("(your own net)"), { disabled: true, hidden: true });
  examples.replaceChildren(...EXAMPLES[task()].map(({ title }) => new Option(title)), own);
  if (take) takeExample(panels);
  else own.selected = true;
}

/** @param {NetPanel[]} panels */
function takeExample(panels) {
  const { nets, fields } = EXAMPLES[task()][examples.selectedIndex];
  fillForm(fields);
  panels.forEach((panel, i) => (panel.source = nets[i] ? async () => nets[i] : null));
}

/** Offers the first example at once. @param {NetPanel[]} panels @param {() => void} changed */
export function offerSources(panels, changed) {
  /** @param {File[]} files @param {number} first The panel of the first file. */
  const openFiles = (files, first) => {
    if (files.length === 0) return;
    if (hasExample()) fillForm({});
    if (files.length > 1) input("task-compare").checked = true;
    listExamples(panels, false);
    files.slice(0, panels.length).forEach((file, i) => (panels[files.length > 1 ? i : first].source = sourceOf(file)));
    changed();
  };

  examples.addEventListener("change", () => {
    takeExample(panels);
    changed();
  });
  part("tasks").addEventListener("change", () => {
    listExamples(panels);
    changed();
  });
  panels.forEach((panel, i) => {
    const picker = /** @type {HTMLInputElement} */ (panel.part(".file"));
    picker.addEventListener("change", () => {
      openFiles([...(picker.files ?? [])], i);
      picker.value = ""; // or picking the same file after an edit would do nothing
    });
  });
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length) event.preventDefault();
    openFiles(files, panels[1].element.contains(/** @type {Node} */ (event.target)) ? 1 : 0);
  });
  listExamples(panels);
  changed();
}
