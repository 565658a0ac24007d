// The API's messages in protobuf's JSON form: 64-bit numbers are strings, and empty fields are absent.

/** @typedef {Record<string, string>} Tokens */
/** @typedef {"SIDE_LEFT" | "SIDE_RIGHT"} Side */
/** @typedef {{name: string, text: string} | {name: string, data: string}} NetFile */
/** @typedef {{id: string, name?: string, label: string, pre?: Tokens, post?: Tokens}} Transition */
/** @typedef {{id: string, name?: string}} Place */
/** @typedef {{places?: Place[], transitions?: Transition[], initial?: Tokens, final?: Tokens}} Net */
/** @typedef {{net?: Net, places?: string, transitions?: string, warnings?: string[]}} ReadNetResponse */
/** @typedef {{pattern: string, label: string}} RelabelRule */
/** @typedef {{file: NetFile, relabel: RelabelRule[], omitNet?: boolean, weak?: boolean}} ReadNetRequest */
/** @typedef {{left: {tokens?: Tokens, text: string}, right: {tokens?: Tokens, text: string}}} Law */

/**
 * @typedef {object} Attack
 * @property {Side} side
 * @property {string} transition
 * @property {string} label
 * @property {Tokens} [context]
 * @property {string} [answer]
 * @property {boolean} [weak]
 * @property {string[]} [answerSequence]
 */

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
 * @property {{method: string}} [stage]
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
 * @property {string[]} [sequence]
 * @property {string[]} [answerSequence]
 * @property {boolean} [moreAnswers]
 */

/** @typedef {{nodes?: string, lemmas?: string, refutations?: string, elapsed?: string}} Statistics */
/** @typedef {Record<string, number | object[]>} Certificate */

/**
 * @typedef {object} Result A Result, or a BasisResult, which has no verdict.
 * @property {"VERDICT_EQUIVALENT" | "VERDICT_NOT_EQUIVALENT" | "VERDICT_UNKNOWN"} [verdict]
 * @property {{lines?: string[], attack?: Position[]}} [explanation]
 * @property {Certificate} [certificate]
 * @property {Statistics} [statistics]
 * @property {string[]} [warnings]
 * @property {string} [completeness]
 * @property {string} [size]
 * @property {string} [reason]
 * @property {Law[]} [unknown]
 */

/** @typedef {{events?: SearchEvent[], laws?: Law[], certificatePart?: Certificate, result?: Result}} StreamResponse */
/** @typedef {{code?: number, message?: string, details?: {fieldViolations?: {field: string}[]}[]}} Status */

// A net's picture is no part of the API: see Drawing in internal/picture.

/** @typedef {{id: string, x: number, y: number, width: number, height: number}} Spot */
/** @typedef {{svg: string, width?: number, height?: number, places?: Spot[], transitions?: Spot[]}} Drawing */

export {};
