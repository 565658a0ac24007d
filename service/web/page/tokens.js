// Arithmetic on resources, which map place ids to counts in decimal.

/** @import {Tokens} from "./messages.js" */

/** A place may be called "constructor". @param {Tokens} tokens @param {string} place */
export const count = (tokens, place) => BigInt(Object.hasOwn(tokens, place) ? tokens[place] : 0);

/** @param {Tokens} tokens */
export const placesIn = (tokens) => Object.keys(tokens).length;

/** @param {Tokens} tokens */
export const size = (tokens) => Object.values(tokens).reduce((sum, n) => sum + BigInt(n), 0n);

/**
 * What is left of tokens when others are taken away, as far as they can be.
 * @param {Tokens} tokens @param {Tokens} taken @returns {Tokens}
 */
export function without(tokens, taken) {
  const left = Object.keys(tokens).filter((id) => count(tokens, id) > count(taken, id));
  return Object.fromEntries(left.map((id) => [id, String(count(tokens, id) - count(taken, id))]));
}
