// A tour of resbisim's API. docs/clients.md shows how to run it.
//
// Usage: node client.js [ADDRESS]

import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import grpc from "@grpc/grpc-js";
import protoLoader from "@grpc/proto-loader";

/** @import { ProtoGrpcType } from "./types/service.js" */
/** @import { Certificate } from "./types/resbisim/v1/Certificate.js" */
/** @import { CheckResponse__Output as CheckResponse } from "./types/resbisim/v1/CheckResponse.js" */
/** @import { CompareResponse__Output as CompareResponse } from "./types/resbisim/v1/CompareResponse.js" */
/** @import { Net } from "./types/resbisim/v1/Net.js" */
/** @typedef {[label: string, pre: Record<string, number>, post: Record<string, number>]} Step */

const definition = protoLoader.loadSync("resbisim/v1/service.proto", {
  includeDirs: [fileURLToPath(new URL("../../proto", import.meta.url))],
  longs: String, // a count in a proof may be too large for a Number
  enums: String,
  defaults: true,
  oneofs: true,
});
const { resbisim } = /** @type {ProtoGrpcType} */ (/** @type {unknown} */ (grpc.loadPackageDefinition(definition)));
const service = new resbisim.v1.TableauService(process.argv[2] ?? "127.0.0.1:50051", grpc.credentials.createInsecure());

// The latest format of certificates that the loaded .proto files can hold. Without this header the server
// keeps to format 1 where it can, which rules out some of its fastest methods.
const metadata = new grpc.Metadata();
metadata.set("resbisim-certificate-version", "2");

/** @type {(steps: Step[], initial?: Record<string, number>) => Net} */
function makeNet(steps, initial = {}) {
  const places = new Set(steps.flatMap(([, pre, post]) => Object.keys({ ...pre, ...post })));
  return {
    places: [...places].map((id) => ({ id })),
    transitions: steps.map(([label, pre, post], i) => ({ id: `t${i + 1}`, label, pre, post })),
    initial,
  };
}

/**
 * Watches a search that should end in a yes, and returns its certificate.
 * @type {(stream: AsyncIterable<CheckResponse | CompareResponse>) => Promise<Certificate>}
 */
async function prove(stream) {
  const parts = [];
  let expansions = 0, reductions = 0;
  for await (const { events, certificatePart, result } of stream) {
    expansions += events.filter((event) => event.kind === "expand").length;
    reductions += events.filter((event) => event.kind === "reduce").length;
    if (certificatePart) parts.push(certificatePart);
    if (!result) continue;
    for (const warning of result.warnings) console.warn("warning:", warning);
    if (result.verdict !== "VERDICT_EQUIVALENT") throw new Error(result.explanation?.lines.join("\n"));
    if (result.certificate) parts.push(result.certificate);
  }
  if (expansions > 0) console.log(`saw ${expansions} EXPAND and ${reductions} REDUCE`);
  return merge(parts);
}

/**
 * Rebuilds a certificate from its parts, of which the result has the last. Like protobuf's own
 * merge, it appends every repeated field.
 * @type {(parts: Certificate[]) => Certificate}
 */
function merge(parts) {
  /** @type {Record<string, unknown>} */
  const whole = {};
  for (const [field, value] of parts.flatMap((part) => Object.entries(part))) {
    const before = whole[field];
    whole[field] = Array.isArray(before) ? before.concat(value) : value || before;
  }
  return whole;
}

/** @type {(net: Net, certificate: Certificate, secondNet?: Net) => Promise<void>} */
async function verify(net, certificate, secondNet) {
  const response = await promisify(service.verify.bind(service))({ net, secondNet, certificate });
  if (response?.validity !== "VALIDITY_VALID") throw new Error(`the certificate was not accepted: ${JSON.stringify(response)}`);
  const bytes = resbisim.v1.Certificate.serialize(certificate).length;
  for (const claim of response.claims) console.log(`verified ${bytes} bytes: ${claim.text}`);
}

/** A shop takes 20 cents in any coins, so one ten is as good as two fives. */
async function smallProof() {
  const net = makeNet([
    ["buy", { shop: 1, ten: 2 }, { bought: 1 }],
    ["buy", { shop: 1, ten: 1, five: 2 }, { bought: 1 }],
    ["buy", { shop: 1, five: 4 }, { bought: 1 }],
  ]);
  const strategy = "STRATEGY_PAPER"; // its tableau for this net uses both rules
  const call = service.check({ net, left: { tokens: { ten: 1 } }, right: { text: "2*five" }, strategy }, metadata);
  await verify(net, await prove(call));
}

/**
 * Two long workflows match stage by stage, though one moves its tokens in pairs.
 * The proof is over gRPC's 4 MiB for a message.
 */
async function largeProof() {
  /** @type {(flow: string, tokens: number) => Step[]} */
  const workflow = (flow, tokens) =>
    Array.from({ length: 50_000 }, (_, i) => [
      `step${i}`, { [`${flow}_stage${i}`]: tokens }, { [`${flow}_stage${i + 1}`]: tokens },
    ]);
  const net = makeNet([...workflow("old", 1), ...workflow("new", 2)]);
  const call = service.check({
    net, left: { text: "old_stage0" }, right: { text: "2*new_stage0" }, events: "EVENTS_NONE",
  }, metadata);
  await verify(net, await prove(call));
}

/** A new version of a workflow has a silent audit before shipping, which no customer can see. */
async function comparison() {
  const firstNet = makeNet([["pay", { open: 1 }, { paid: 1 }], ["ship", { paid: 1 }, {}]], { open: 1 });
  const secondNet = makeNet([
    ["pay", { open: 1 }, { paid: 1 }], ["tau", { paid: 1 }, { cleared: 1 }], ["ship", { cleared: 1 }, {}],
  ], { open: 1 });
  const call = service.compare({ firstNet, secondNet, weak: true, events: "EVENTS_NONE" });
  await verify(firstNet, await prove(call), secondNet);
}

/** X1 and Y1 are resource similar, but no search can prove it, so this one goes on and on. */
async function abortedSearch() {
  const net = makeNet([
    ["a", { X1: 1 }, {}], ["a", { X1: 1 }, { X2: 1 }], ["a", { X1: 1 }, { X3: 1 }],
    ["a", { Y1: 1 }, {}], ["a", { Y1: 1 }, { Y2: 1 }],
    ["b", { X2: 1 }, {}], ["b", { X3: 1, Z: 1 }, {}], ["b", { Y2: 1 }, {}],
  ]);
  const call = service.check({
    net, left: { text: "X1" }, right: { text: "Y1" },
    relation: "RELATION_RESOURCE_SIMILARITY", events: "EVENTS_PROGRESS",
  }, metadata);
  let nodes = 0;
  try {
    for await (const response of call) {
      nodes = Number(/** @type {CheckResponse} */ (response).events.at(-1)?.progress?.nodes ?? nodes);
      if (nodes >= 10_000) call.cancel(); // the loop then throws CANCELLED
    }
  } catch (error) {
    if (/** @type {grpc.ServiceError} */ (error).code !== grpc.status.CANCELLED) throw error;
    console.log(`aborted after ${nodes} nodes`);
    return;
  }
  throw new Error("the search ended before it was aborted");
}

await smallProof();
await largeProof();
await comparison();
await abortedSearch();
service.close();
