// The API's messages in protobuf's JSON form: 64-bit numbers are strings, and empty fields are absent.

/** @typedef {Record<string, string>} Tokens */
/** @typedef {"SIDE_LEFT" | "SIDE_RIGHT"} Side */
/** @typedef {{name: string, text: string} | {name: string, data: string}} NetFile */
/** @typedef {{id: string, name?: string, label: string, pre?: Tokens, post?: Tokens}} Transition */
/** @typedef {{places?: {id: string, name?: string}[], transitions?: Transition[], initial?: Tokens}} Net */
/** @typedef {{net?: Net, places?: string, transitions?: string, warnings?: string[]}} ReadNetResponse */
/** @typedef {{side: Side, transition: string, context?: Tokens, answer?: string, label: string}} Attack */
/** @typedef {{rule: string, side: Side, times: string}} Reduction */

/**
 * @typedef {object} NodeMessage
 * @property {string} id
 * @property {string} [parent]
 * @property {Tokens} [left]
 * @property {Tokens} [right]
 * @property {{context?: Tokens}} [question]
 * @property {Attack} [attack]
 * @property {Reduction} [reduction]
 */

/**
 * @typedef {object} SearchEvent
 * @property {NodeMessage} [open]
 * @property {{node: string, children?: NodeMessage[], whole?: boolean, depth?: string}} [expand]
 * @property {NodeMessage} [answer]
 * @property {NodeMessage} [reduce]
 * @property {{node: string}} [identity]
 * @property {{node: string, unanswered?: Attack}} [refute]
 * @property {{node: string}} [withdraw]
 * @property {{node: string}} [detach]
 * @property {{plan?: string}} [restart]
 * @property {Statistics} [progress]
 */

/**
 * @typedef {object} Position
 * @property {number} id
 * @property {number} [parent]
 * @property {string} [answer]
 * @property {Tokens} [left]
 * @property {Tokens} [right]
 * @property {Tokens} [context]
 * @property {Side} side
 * @property {string} [transition]
 * @property {string} [label]
 * @property {number} [answers]
 * @property {string} text
 */

/** @typedef {{nodes?: string, lemmas?: string, refutations?: string, elapsed?: string}} Statistics */
/** @typedef {Record<string, number | object[]>} Certificate */

/**
 * @typedef {object} Result
 * @property {"VERDICT_EQUIVALENT" | "VERDICT_NOT_EQUIVALENT" | "VERDICT_UNKNOWN"} verdict
 * @property {{lines?: string[], attack?: Position[]}} [explanation]
 * @property {Certificate} [certificate]
 * @property {Statistics} [statistics]
 * @property {string[]} [warnings]
 */

/** @typedef {{file: NetFile, left: {text: string}, right: {text: string}, relation: string, strategy: string, events: string}} CheckRequest */
/** @typedef {{events?: SearchEvent[], certificatePart?: Certificate, result?: Result}} CheckResponse */
/** @typedef {{code?: number, message?: string, details?: {fieldViolations?: {field: string}[]}[]}} Status */

export {};
