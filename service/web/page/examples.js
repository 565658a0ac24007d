// The paper's four nets, and one whose proof needs REDUCE, in Tina's text format.

/** @typedef {{title: string, name: string, text: string, left: string, right: string}} Example */

/** @type {Example[]} */
export const EXAMPLES = [
  {
    title: "Coins in a shop",
    name: "shop",
    left: "ten",
    right: "2*five",
    text: `
      pl ten
      pl shop
      pl bought
      pl five
      tr t1 : b shop ten*2 -> bought
      tr t2 : b shop ten five*2 -> bought
      tr t3 : b shop five*4 -> bought`,
  },
  {
    title: "Cells that divide",
    name: "cells",
    left: "cell",
    right: "clone",
    text: `
      tr t1 : divide cell -> cell*2
      tr t2 : die cell ->
      tr u1 : divide clone -> clone*2
      tr u2 : die clone ->`,
  },
  {
    title: "Alike only alone",
    name: "not-congruent",
    left: "X",
    right: "Y",
    text: `
      tr t1 : a X ->
      tr t2 : b X*2 ->
      tr t3 : a Y ->`,
  },
  {
    title: "Similar, not bisimilar",
    name: "similar-only",
    left: "X1",
    right: "Y1",
    text: `
      tr t1 : a X1 ->
      tr t2 : a X1 -> X2
      tr t3 : b X2 ->
      tr t4 : a X1 -> X3
      tr t5 : b X3 Z ->
      tr u1 : a Y1 ->
      tr u2 : a Y1 -> Y2
      tr u3 : b Y2 ->`,
  },
  {
    title: "No two alike",
    name: "identity",
    left: "X + Y",
    right: "Z",
    text: `
      tr t1 : a X ->
      tr t2 : b Y ->
      tr t3 : a Z ->
      tr t4 : b Z ->`,
  },
];
