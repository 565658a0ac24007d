// The laws of a net, as a subject for the outline.

import { Branch } from "./branch.js";
import { sceneOf } from "./scene.js";

/** @import {Law} from "./messages.js" */
/** @import {Subject} from "./outline.js" */
/** @import {Players} from "./players.js" */

export const LAWS_KEY =
  "In any marking, either side of a law can replace the other. Select a law to see it on the net.";

/** @param {Law[]} laws @param {Players} players @returns {Subject<Branch & {law: Law}>} */
export function lawsSubject(laws, players) {
  const [top, ...rows] = [laws[0], ...laws].map((law) => Object.assign(new Branch(), { law }));
  for (const row of rows) top.adopt(row);
  return {
    top,
    describe: ({ law: { left, right } }) => ({
      move: [],
      pair: players.pair(left.tokens, right.tokens, "="),
      outcome: [],
      tone: "",
      scene: () => sceneOf(players, [left.tokens, right.tokens]),
    }),
  };
}
