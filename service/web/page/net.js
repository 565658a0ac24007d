// The net panel.

import { describeError, drawNet, readNet } from "./api.js";
import { fillList, part, plural } from "./dom.js";
import { Names, word } from "./names.js";

/** @import {NetFile, Transition} from "./messages.js" */
/** @typedef {{file: NetFile, names: Names, warnings: string[]}} OpenNet */

/** A larger file can be checked, but is neither listed nor drawn. */
const MAX_SHOWN_BYTES = 8 << 20;
const MAX_LISTED = 500;

const picture = part("picture");
const zoom = () => picture.classList.toggle("zoomed");
picture.addEventListener("click", zoom);
picture.addEventListener("keydown", (event) => event.key === "Enter" && zoom());

/** The bytes go as they are, since only the server knows every encoding. @param {File} file @returns {Promise<NetFile>} */
export function encode(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, data: String(reader.result).split(",")[1] ?? "" });
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

export function clearNet() {
  URL.revokeObjectURL(picture.querySelector("img")?.src ?? "");
  for (const id of ["picture", "net-error", "net-summary", "net-warnings", "places"]) part(id).replaceChildren();
  picture.hidden = part("listing").hidden = true;
  picture.classList.remove("zoomed");
}

/** Returns once the net is read. Its picture follows. @param {NetFile} file @param {AbortSignal} signal @returns {Promise<OpenNet>} */
export async function showNet(file, signal) {
  const large = "data" in file && file.data.length * 0.75 > MAX_SHOWN_BYTES;
  const { net = {}, places, transitions, warnings = [] } = await readNet(file, large, signal);
  const names = new Names(net);
  part("net-summary").textContent = `${file.name}: ${plural(places, "place")}, ${plural(transitions, "transition")}.`;
  fillList("net-warnings", warnings);
  if (large) {
    part("net-summary").append(" It is too large to show.");
  } else {
    list(net.transitions ?? [], names);
    void draw(file, signal);
  }
  return { file, names, warnings };
}

/** @param {Transition[]} transitions @param {Names} names */
function list(transitions, names) {
  const lines = transitions.slice(0, MAX_LISTED).map((t) => `${word(t.id)} (${word(t.label)}): ${names.resource(t.pre)} → ${names.resource(t.post)}`);
  if (transitions.length > MAX_LISTED) lines.push(`… and ${transitions.length - MAX_LISTED} more`);
  fillList("transitions", lines);
  part("listing").hidden = false;
  part("places").replaceChildren(...[...names.places.values()].slice(0, MAX_LISTED).map(({ text }) => new Option(text, text)));
}

/** In an image, an SVG can run nothing and load nothing. @param {NetFile} file @param {AbortSignal} signal */
async function draw(file, signal) {
  try {
    const image = new Image();
    image.src = URL.createObjectURL(await drawNet(file, signal));
    image.alt = "The net. Enter or a click zooms it. Its transitions are listed as text below.";
    picture.replaceChildren(image);
    picture.hidden = false;
  } catch (error) {
    if (!signal.aborted) part("net-summary").append(` No picture: ${describeError(error)}.`);
  }
}
