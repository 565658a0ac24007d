// Calls to the gateway. Paths are relative, so that a proxy can put the page under a prefix.

/** @import {CheckRequest, CheckResponse, NetFile, ReadNetResponse, Status} from "./messages.js" */

const SERVICE = "resbisim.v1.TableauService/";
const UNAUTHENTICATED = 16;

/** A call that the server refused or broke off. */
export class CallError extends Error {
  /** @param {Status} status */
  constructor(status) {
    super(status.message);
    this.needsToken = status.code === UNAUTHENTICATED;
    /** The field of the request that is at fault, if one is. */
    this.field = status.details?.[0]?.fieldViolations?.[0]?.field ?? "";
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
  const headers = new Headers({ "Content-Type": "application/json" });
  if (token) headers.set("Authorization", `Bearer ${token}`);
  const response = await fetch(path, { method: "POST", headers, body: JSON.stringify(request), signal });
  if (response.ok) return response;
  const body = await response.json().catch(() => ({ message: `The server answered with status ${response.status}.` }));
  throw new CallError(body.error ?? body);
}

/** @param {NetFile} file @param {boolean} omitNet @param {AbortSignal} signal @returns {Promise<ReadNetResponse>} */
export async function readNet(file, omitNet, signal) {
  return (await post(SERVICE + "ReadNet", { file, omitNet }, signal)).json();
}

/** @param {NetFile} file @param {AbortSignal} signal */
export async function drawNet(file, signal) {
  return (await post("picture", { file }, signal)).blob();
}

/** @param {CheckRequest} request @param {AbortSignal} signal @returns {AsyncGenerator<CheckResponse>} */
export async function* check(request, signal) {
  const response = await post(SERVICE + "Check", { ...request, maxResponseBytes: 2 ** 31 - 1 }, signal);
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
  if (error instanceof CallError) return error.message;
  return `The call to the server failed: ${error instanceof Error ? error.message : error}`;
}
