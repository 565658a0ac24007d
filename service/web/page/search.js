// One Check, Compare or Basis call, and all that is kept of it.

import { stream } from "./api.js";
import { Tableau } from "./tableau.js";

/** @import {Certificate, Law, Result, SearchEvent, Statistics} from "./messages.js" */

/** The longest search that can be stepped through. Each step folds the events afresh. */
export const MAX_STEPS = 10_000;
/** A larger tree would take more memory than a tab can count on. */
export const MAX_NODES = 300_000;
/** How long to fold before the browser gets a turn, in milliseconds. */
const SLICE = 8;

export class Search {
  tableau = new Tableau();
  /** The tree grew too large, and stays as it then was. */
  frozen = false;
  events = 0;
  /** The first events, up to MAX_STEPS. @type {SearchEvent[]} */
  history = [];
  /** @type {Statistics} */
  statistics = {};
  /** @type {Certificate | null} */
  certificate = null;
  /** The method that has its turn, in a comparison or a weak question. */
  stage = "";
  /** @type {Law[]} */
  laws = [];
  /** @type {Result | undefined} */
  result = undefined;

  /** @param {string} rpc @param {object} request @param {AbortSignal} signal */
  async run(rpc, request, signal) {
    let rested = performance.now();
    for await (const response of stream(rpc, request, signal)) {
      for (const event of response.events ?? []) this.#take(event);
      for (const law of response.laws ?? []) this.laws.push(law);
      this.#merge(response.certificatePart ?? response.result?.certificate);
      this.result = response.result;
      if (performance.now() - rested > SLICE) {
        await rest();
        rested = performance.now();
      }
    }
    if (!this.result) throw new Error("it ended without a result");
    this.statistics = this.result.statistics ?? this.statistics;
  }

  /** @param {SearchEvent} event */
  #take(event) {
    if (event.progress) {
      this.statistics = event.progress;
      return;
    }
    this.stage = event.stage?.method ?? this.stage;
    if (++this.events <= MAX_STEPS) this.history.push(event);
    this.frozen ||= this.tableau.nodes.size >= MAX_NODES;
    if (!this.frozen) this.tableau.apply(event);
  }

  /** Merges as protobuf does: tables are appended. @param {Certificate | undefined} piece */
  #merge(piece) {
    for (const [key, value] of Object.entries(piece ?? {})) {
      const before = (this.certificate ??= {})[key];
      this.certificate[key] = Array.isArray(before) && Array.isArray(value) ? before.concat(value) : value;
    }
  }
}

/** Ends the current task. A timer would do, but a hidden tab's timers are slowed to a crawl. */
function rest() {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}
