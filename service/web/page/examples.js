// The examples of each task, in Tina's text format. Most nets are also files in the examples folder.

/** @import {NetFile} from "./messages.js" */
/** @import {Task} from "./question.js" */
/**
 * @typedef {{title: string, nets: NetFile[], fields: Record<string, string | boolean>}} Example Fields go by their
 * ids.
 */

/** @param {string} name @param {string} text @returns {NetFile} */
const net = (name, text) => ({ name, text: text.replaceAll(/^ +/gm, "") });

const shop = net(
  "shop",
  `
  pl ten
  pl shop
  pl bought
  pl five
  tr t1 : b shop ten*2 -> bought
  tr t2 : b shop ten five*2 -> bought
  tr t3 : b shop five*4 -> bought`,
);

const cells = net(
  "cells",
  `
  tr t1 : divide cell -> cell*2
  tr t2 : die cell ->
  tr u1 : divide clone -> clone*2
  tr u2 : die clone ->`,
);

const notCongruent = net(
  "not-congruent",
  `
  tr t1 : a X ->
  tr t2 : b X*2 ->
  tr t3 : a Y ->`,
);

const similarOnly = net(
  "similar-only",
  `
  tr t1 : a X1 ->
  tr t2 : a X1 -> X2
  tr t3 : b X2 ->
  tr t4 : a X1 -> X3
  tr t5 : b X3 Z ->
  tr u1 : a Y1 ->
  tr u2 : a Y1 -> Y2
  tr u3 : b Y2 ->`,
);

const identity = net(
  "identity",
  `
  tr t1 : a X ->
  tr t2 : b Y ->
  tr t3 : a Z ->
  tr t4 : b Z ->`,
);

const printers = net(
  "printers",
  `
  tr print_old : print job old -> old
  tr spool : tau job new -> spooled
  tr print_new : print spooled -> new`,
);

const tills = net(
  "tills",
  `
  tr pay_card customer card -> paid
  tr pay_cash customer cash -> paid
  tr leave paid ->`,
);

const clinic = net(
  "clinic",
  `
  pl arrived (3)
  pl senior (1)
  pl junior (2)
  pl doctor (1)
  pl room (2)
  tr register : register arrived -> waiting
  tr triage_s : start_triage waiting senior -> triage_by_s
  tr triage_j : start_triage waiting junior -> triage_by_j
  tr mild_s : mild triage_by_s -> needs_dressing senior
  tr mild_j : mild triage_by_j -> needs_dressing junior
  tr severe_s : severe triage_by_s -> needs_doctor senior
  tr severe_j : severe triage_by_j -> needs_doctor junior
  tr consult : consult needs_doctor doctor room -> in_consult
  tr prescribe : prescribe in_consult -> needs_injection doctor room
  tr dress_s : start_dressing needs_dressing senior room -> dressing_by_s
  tr dress_j : start_dressing needs_dressing junior room -> dressing_by_j
  tr dressed_s : end_dressing dressing_by_s -> treated senior room
  tr dressed_j : end_dressing dressing_by_j -> treated junior room
  tr inject_s : inject needs_injection senior -> treated senior
  tr discharge : discharge treated -> home`,
);

const order = net(
  "order",
  `
  pl new (1)
  pl open
  pl paid
  pl done
  # resbisim:final 1
  tr take new -> open
  tr cancel open -> done
  tr pay open -> paid
  tr ship paid -> done`,
);

const orderAudited = net(
  "order-audited",
  `
  pl start (1)
  pl waiting
  pl settled
  pl cleared
  pl end
  # resbisim:final 1
  tr take start -> waiting
  tr cancel waiting -> end
  tr pay waiting -> settled
  tr audit settled -> cleared
  tr ship cleared -> end`,
);

const orderEarly = net(
  "order-early",
  `
  pl new (1)
  pl open
  pl accepted
  pl refused
  pl paid
  pl done
  # resbisim:final 1
  tr take new -> open
  tr accept : tau open -> accepted
  tr refuse : tau open -> refused
  tr cancel refused -> done
  tr pay accepted -> paid
  tr ship paid -> done`,
);

const orderStuck = net(
  "order-stuck",
  `
  pl new (1)
  pl done
  # resbisim:final 1
  tr take new -> open
  tr cancel open -> forgotten
  tr pay open -> paid
  tr ship paid -> done`,
);

/** @type {Record<Task, Example[]>} */
export const EXAMPLES = {
  check: [
    { title: "Coins in a shop", nets: [shop], fields: { left: "ten", right: "2*five" } },
    { title: "Cells that divide", nets: [cells], fields: { left: "cell", right: "clone" } },
    { title: "Nurses in a clinic", nets: [clinic], fields: { left: "@initial + senior", right: "@initial + junior" } },
    { title: "Printer that spools silently", nets: [printers], fields: { left: "old", right: "new", weak: true } },
    {
      title: "Two ways to pay, relabelled",
      nets: [tills],
      fields: { left: "card", right: "cash", relabel: "pay_.*=pay" },
    },
    { title: "Alike only alone", nets: [notCongruent], fields: { left: "X", right: "Y" } },
    { title: "Similar, not resource bisimilar", nets: [similarOnly], fields: { left: "X1", right: "Y1" } },
    { title: "No two alike", nets: [identity], fields: { left: "X + Y", right: "Z" } },
  ],
  compare: [
    { title: "Choice made too early", nets: [order, orderEarly], fields: { weak: true } },
    { title: "Hidden audit", nets: [order, orderAudited], fields: { weak: true, hide: "audit" } },
    { title: "Only paying and shipping", nets: [order, orderAudited], fields: { weak: true, observe: "pay|ship" } },
    { title: "Stuck, or finished?", nets: [order, orderStuck], fields: { finish: true } },
  ],
  laws: [
    { title: "Coins in a shop", nets: [shop], fields: {} },
    { title: "Printers, with silent steps", nets: [printers], fields: { weak: true } },
    { title: "Clinic, in at most 5 seconds", nets: [clinic], fields: { time: "5" } },
    { title: "Two ways to pay, relabelled", nets: [tills], fields: { relabel: "pay_.*=pay" } },
  ],
};
