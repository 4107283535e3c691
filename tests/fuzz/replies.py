"""A target for the atheris fuzzer. docs/reliability.md has the command."""

import sys

import atheris

with atheris.instrument_imports(include=["digitalview"]):
    from digitalview import MODELS
    from digitalview.internal import COMMANDS
    from digitalview.protocol import framing
    from digitalview.protocol.grammar import Action, Setting
    from digitalview.simulator import scom

ADAPTED = [MODELS["cpx2_173"].adapt(command) for command in COMMANDS.values()]
CASES = [
    *((one, one.query()) for one in ADAPTED if one.query()),
    *((one, one.change(b"1")) for one in ADAPTED if isinstance(one, Setting)),
    *((None, one.start()) for one in ADAPTED if isinstance(one, Action)),
]
ANSWERED = (framing.Progress.COMPLETE, framing.Progress.ENOUGH)


def check(data):
    source = atheris.FuzzedDataProvider(data)
    command, request = source.PickValueInList(CASES)
    address = source.PickValueInList([None, 3, framing.BROADCAST])
    # A fuzzer would not find a checksum by itself.
    reply = request.payload + source.ConsumeBytes(source.ConsumeIntInRange(0, 12))
    if address is not None:
        reply = scom.build(scom.ACK, 3, request.via.decode(), reply)
    received = (reply if source.ConsumeBool() else b"") + source.ConsumeBytes(300)
    progress, answer = framing.match(request, address, received)
    if progress in ANSWERED:
        assert answer in received
        assert request.answer.fullmatch(answer)
        if command and answer:
            command.decode(answer)


if __name__ == "__main__":
    atheris.Setup(sys.argv, check)
    atheris.Fuzz()
