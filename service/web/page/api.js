// Calls to the gateway. Paths are relative, so that a proxy can put the page under a prefix.

/** @import {Drawing, ReadNetRequest, ReadNetResponse, Status, StreamResponse} from "./messages.js" */

const SERVICE = "resbisim.v1.TableauService/";
const UNAUTHENTICATED = 16;
/** Asking for an older format would leave out the fastest methods. */
const CERTIFICATE_VERSION = "2";

/** A fault that is already in words for the user. */
export class Mistake extends Error {
  /** @param {string} field The field of the request that is at fault, if one is. @param {string} [message] */
  constructor(field, message) {
    super(message);
    this.field = field;
  }
}

/** A call that the server refused or broke off. */
export class CallError extends Mistake {
  /** @param {Status} status */
  constructor({ code, message, details = [] }) {
    super(details.find((detail) => detail.fieldViolations)?.fieldViolations?.[0]?.field ?? "", message);
    this.needsToken = code === UNAUTHENTICATED;
  }
}

// It is kept in memory only.
let token = "";

/** @param {string} value */
export function setToken(value) {
  token = value;
}

/** @param {string} path @param {object} request @param {AbortSignal} signal */
async function post(path, request, signal) {
  const headers = new Headers({
    "Content-Type": "application/json",
    "Resbisim-Certificate-Version": CERTIFICATE_VERSION,
  });
  if (token) headers.set("Authorization", `Bearer ${token}`);
  const response = await fetch(path, { method: "POST", headers, body: JSON.stringify(request), signal });
  if (response.ok) return response;
  const body = await response.json().catch(() => ({ message: `The server answered with status ${response.status}.` }));
  throw new CallError(body.error ?? body);
}

/** @param {ReadNetRequest} request @param {AbortSignal} signal @returns {Promise<ReadNetResponse>} */
export async function readNet(request, signal) {
  return (await post(SERVICE + "ReadNet", request, signal)).json();
}

/**
 * @param {ReadNetRequest} request @param {{width: number, height: number}} room @param {AbortSignal} signal
 * @returns {Promise<Drawing>}
 */
export async function drawNet(request, { width, height }, signal) {
  return (await post(`picture?width=${width}&height=${height}`, request, signal)).json();
}

/** @param {string} rpc @param {object} request @param {AbortSignal} signal @returns {AsyncGenerator<StreamResponse>} */
export async function* stream(rpc, request, signal) {
  const response = await post(SERVICE + rpc, { ...request, maxResponseBytes: 2 ** 31 - 1 }, signal);
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    for (const line of lines) {
      signal.throwIfAborted();
      const message = JSON.parse(line);
      if (message.error) throw new CallError(message.error);
      yield message.result;
    }
  }
}

/** @param {unknown} error */
export function describeError(error) {
  if (error instanceof Mistake) return error.message;
  return `The call to the server failed: ${error instanceof Error ? error.message : error}`;
}
