// The three ways to choose a net: an example, the file picker, and a drop anywhere on the page.

import { input, select } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { encode } from "./net.js";

/** @import {NetFile} from "./messages.js" */
/** @typedef {() => Promise<NetFile>} Source */

/** Offers the first example at once. @param {(source: Source) => void} open */
export function offerSources(open) {
  const [examples, picker] = [select("example"), input("file")];
  const openExample = () => {
    const { name, text, left, right } = EXAMPLES[examples.selectedIndex];
    [input("left").value, input("right").value] = [left, right];
    open(async () => ({ name, text }));
  };
  /** @param {File | undefined} file */
  const openFile = (file) => {
    if (!file) return;
    if (examples.selectedIndex >= 0) input("left").value = input("right").value = "";
    examples.selectedIndex = -1;
    picker.value = ""; // or picking the same file after an edit would do nothing
    open(() => encode(file));
  };

  examples.append(...EXAMPLES.map(({ title, name }) => new Option(title, name)));
  examples.addEventListener("change", openExample);
  picker.addEventListener("change", () => openFile(picker.files?.[0]));
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (event.dataTransfer?.files.length) event.preventDefault();
    openFile(event.dataTransfer?.files[0]);
  });
  openExample();
}
