// Text reaches the page only as text nodes, so a net's names can never become markup.

/** @typedef {(string | Node)[]} Phrase */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return element;
}

/** @param {string} id */
export const part = (id) => find(id, HTMLElement);
/** @param {string} id */
export const input = (id) => find(id, HTMLInputElement);
/** @param {string} id */
export const button = (id) => find(id, HTMLButtonElement);
/** @param {string} id */
export const select = (id) => find(id, HTMLSelectElement);

/** Any of the controls that have a value. @param {string} id */
export const field = (id) => /** @type {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} */ (part(id));

/** @param {HTMLElement} panel @param {string} selector */
export function within(panel, selector) {
  const element = panel.querySelector(selector);
  if (!(element instanceof HTMLElement)) throw new Error(`#${panel.id} has no ${selector}`);
  return element;
}

/** @param {string} tag @param {string} className @param {Phrase} content */
export function make(tag, className, ...content) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...content);
  return element;
}

/** @param {string} className @param {Phrase} content */
export const span = (className, ...content) => make("span", className, ...content);

/** @param {HTMLElement} list @param {string[]} items */
export function fillList(list, items) {
  list.replaceChildren(...items.map((item) => make("li", "", item)));
}

/** @param {string | number | bigint | undefined} count @param {string} noun */
export function plural(count, noun) {
  const n = BigInt(count ?? 0);
  return `${n.toLocaleString("en-GB")} ${noun}${n === 1n ? "" : "s"}`;
}
