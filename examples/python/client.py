"""A tour of resbisim's API. docs/clients.md shows how to generate the stubs.

Usage: client.py [ADDRESS]
"""

import sys
from collections import Counter
from collections.abc import Iterable

import grpc

from resbisim.v1 import certificate_pb2, service_pb2
from resbisim.v1.certificate_pb2 import Certificate
from resbisim.v1.net_pb2 import Net, Place, Resource, Transition
from resbisim.v1.service_pb2 import CheckRequest, CheckResponse, CompareRequest, CompareResponse, VerifyRequest
from resbisim.v1.service_pb2_grpc import TableauServiceStub

# The latest format of certificates that these stubs can hold. Without this header the server keeps to
# format 1 where it can, which rules out some of its fastest methods.
METADATA = [("resbisim-certificate-version", "2")]

# A transition's label, preset and postset.
Step = tuple[str, dict[str, int], dict[str, int]]


def make_net(steps: list[Step], initial: dict[str, int] | None = None) -> Net:
    places = dict.fromkeys(place for _, pre, post in steps for place in [*pre, *post])
    return Net(
        places=[Place(id=place) for place in places],
        transitions=[
            Transition(id=f"t{i}", label=label, pre=pre, post=post)
            for i, (label, pre, post) in enumerate(steps, 1)
        ],
        initial=initial,
    )


def prove(stream: Iterable[CheckResponse | CompareResponse]) -> Certificate:
    """Watches a search that should end in a yes, and returns its certificate."""
    events: Counter[str] = Counter()
    certificate = Certificate()
    for response in stream:
        events.update(event.WhichOneof("kind") for event in response.events)
        # A large certificate comes in parts, and the result has the last of them.
        certificate.MergeFrom(response.certificate_part)
        certificate.MergeFrom(response.result.certificate)
    result = response.result
    for warning in result.warnings:
        print("warning:", warning, file=sys.stderr)
    if result.verdict != certificate_pb2.VERDICT_EQUIVALENT:
        sys.exit("\n".join(result.explanation.lines))
    if events:
        print(f"saw {events['expand']} EXPAND and {events['reduce']} REDUCE")
    return certificate


def verify(service: TableauServiceStub, net: Net, certificate: Certificate, second: Net | None = None) -> None:
    response = service.Verify(VerifyRequest(net=net, second_net=second, certificate=certificate))
    if response.validity != service_pb2.VALIDITY_VALID:
        sys.exit(f"the certificate was not accepted: {response}")
    for claim in response.claims:
        print(f"verified {certificate.ByteSize()} bytes: {claim.text}")


def small_proof(service: TableauServiceStub) -> None:
    """A shop takes 20 cents in any coins, so one ten is as good as two fives."""
    net = make_net([
        ("buy", {"shop": 1, "ten": 2}, {"bought": 1}),
        ("buy", {"shop": 1, "ten": 1, "five": 2}, {"bought": 1}),
        ("buy", {"shop": 1, "five": 4}, {"bought": 1}),
    ])
    request = CheckRequest(
        net=net, left=Resource(tokens={"ten": 1}), right=Resource(text="2*five"),
        strategy=service_pb2.STRATEGY_PAPER,  # its tableau for this net uses both rules
    )
    verify(service, net, prove(service.Check(request, metadata=METADATA)))


def large_proof(service: TableauServiceStub) -> None:
    """Two long workflows match stage by stage, though one moves its tokens in pairs.

    The proof is over gRPC's 4 MiB for a message.
    """
    net = make_net([
        (f"step{i}", {f"{flow}_stage{i}": tokens}, {f"{flow}_stage{i + 1}": tokens})
        for flow, tokens in (("old", 1), ("new", 2))
        for i in range(50_000)
    ])
    request = CheckRequest(
        net=net, left=Resource(text="old_stage0"), right=Resource(text="2*new_stage0"),
        events=service_pb2.EVENTS_NONE,
    )
    verify(service, net, prove(service.Check(request, metadata=METADATA)))


def comparison(service: TableauServiceStub) -> None:
    """A new version of a workflow has a silent audit before shipping, which no customer can see."""
    old = make_net([("pay", {"open": 1}, {"paid": 1}), ("ship", {"paid": 1}, {})], initial={"open": 1})
    new = make_net([
        ("pay", {"open": 1}, {"paid": 1}), ("tau", {"paid": 1}, {"cleared": 1}), ("ship", {"cleared": 1}, {}),
    ], initial={"open": 1})
    request = CompareRequest(first_net=old, second_net=new, weak=True, events=service_pb2.EVENTS_NONE)
    verify(service, old, prove(service.Compare(request)), second=new)


def aborted_search(service: TableauServiceStub) -> None:
    """X1 and Y1 are resource similar, but no search can prove it, so this one goes on and on."""
    net = make_net([
        ("a", {"X1": 1}, {}), ("a", {"X1": 1}, {"X2": 1}), ("a", {"X1": 1}, {"X3": 1}),
        ("a", {"Y1": 1}, {}), ("a", {"Y1": 1}, {"Y2": 1}),
        ("b", {"X2": 1}, {}), ("b", {"X3": 1, "Z": 1}, {}), ("b", {"Y2": 1}, {}),
    ])
    call = service.Check(CheckRequest(
        net=net, left=Resource(text="X1"), right=Resource(text="Y1"),
        relation=certificate_pb2.RELATION_RESOURCE_SIMILARITY, events=service_pb2.EVENTS_PROGRESS,
    ), metadata=METADATA)
    for response in call:
        for event in response.events:
            if event.progress.nodes >= 10_000 and call.cancel():
                print(f"aborted after {event.progress.nodes} nodes")
                return
    sys.exit("the search ended before it was aborted")


def main(address: str = "127.0.0.1:50051") -> None:
    with grpc.insecure_channel(address) as channel:
        service = TableauServiceStub(channel)
        small_proof(service)
        large_proof(service)
        comparison(service)
        aborted_search(service)


if __name__ == "__main__":
    main(*sys.argv[1:])
