"""The check command: the library's script, with its questions on the terminal."""

from argparse import Namespace
import asyncio
from contextlib import suppress
import os
import re
import sys
import textwrap
from threading import Thread
from typing import Any

from .. import bundle
from ..check import CHECK_STEPS, QUESTIONS, CheckResult, Question, Reply, check_monitor
from ..discovery.best_model import is_guess
from ..records import dump_record
from ..spelling import fold, pick, whole_in
from .fleet import Fleet, MonitorJob, Result
from .output import Console, Exit, FileError, UsageError, printable, table
from .ports import Purpose

_LONGEST = 200  # Bytes of an answer.


async def check(args: Namespace, console: Console) -> Exit:
    """Take the owner through the steps, and remember what was found."""
    words = await asyncio.to_thread(bundle.words)
    names = [(step, step) for step in CHECK_STEPS]
    skipped = {pick(typed, names) for typed in re.findall(r"[^,; ]+", args.skip)}
    if None in skipped:
        raise UsageError(f"--skip takes some of: {', '.join(CHECK_STEPS)}.")
    fleet = await Fleet.of(args, console, Purpose.CHECK)
    if fleet.many:
        raise UsageError("A check is for one monitor, which you look at meanwhile.")

    async def work(job: MonitorJob) -> Result:
        display = job.display
        if (state := job.port.states.get(display.profile.address)) is None:
            raise FileError("Set XDG_STATE_HOME to a folder that can be written.")
        await state.save_memory()  # Or a crash could not be undone.
        display.follow()
        await display.until_polled()
        _say(words["options"]["step"]["check"]["description"].partition("\n\n")[0])
        try:
            result = await check_monitor(
                display,
                lambda question: _ask(words, question),
                [step for step in CHECK_STEPS if step not in skipped],
                guessed=is_guess(display.profile),
            )
        except TimeoutError:
            raise UsageError("No answer came, so all was put back.") from None
        if result.verdicts["model"] == "confirmed":
            state.model = display.model.key
        return _shown(words, result)

    return await fleet.run(work)


def _say(text: str, end: str = "\n") -> None:
    lines = (textwrap.fill(one, 78) for one in text.replace("**", "").split("\n"))
    print("", *lines, sep="\n", end=end, file=sys.stderr, flush=True)


async def _ask(words: dict[str, Any], question: Question) -> Reply:
    key, subject = question
    options = words["entity"]["select"].get(key, {}).get("state", {})
    text = words["options"]["step"][f"check_{key}"]["description"]
    labels = words["selector"]["check_answer"]["options"]
    answers = QUESTIONS[key]
    menu = "   ".join(f"{n}) {labels[one]}" for n, one in enumerate(answers, 1))
    names = [(one, name) for one in answers for name in (one, labels[one])]
    _say(text.format(subject=printable(options.get(subject, subject))))
    while True:
        _say(f"{menu}\n>", end=" ")
        typed = await _read_line()
        number = whole_in(range(1, len(answers) + 1), typed)
        begun = {
            one for one, name in names if typed and fold(name).startswith(fold(typed))
        }
        if answer := answers[number - 1] if number else pick(typed, names):
            return Reply(answer)
        if len(begun) == 1:
            return Reply(begun.pop())


async def _read_line() -> str:
    """Wait for a line, in a way that does not keep Ctrl-C from ending the program."""
    loop = asyncio.get_running_loop()
    lines = asyncio.Queue[bytes]()

    def read() -> None:
        line = b""
        with suppress(OSError):
            while not line.endswith(b"\n") and (byte := os.read(0, 1)):
                line = line[:_LONGEST] + byte
        with suppress(RuntimeError):  # The loop is closed.
            loop.call_soon_threadsafe(lines.put_nowait, line)

    Thread(target=read, daemon=True).start()
    if not (line := await lines.get()):
        raise UsageError("The answers have ended, so all was put back.")
    return line.decode(errors="replace").strip()


def _shown(words: dict[str, Any], result: CheckResult) -> Result:
    def word(selector: str, key: str) -> str:
        return str(words["selector"][selector]["options"][key])

    details = result.details
    lines = table(
        [
            (
                word("check_step", step),
                word("check_verdict", one),
                details.get(step, ""),
            )
            for step, one in result.verdicts.items()
        ]
    )
    for note in result.notes:
        lines += ["", *textwrap.wrap(word(f"note_{note}", note), 78)]
    facts = {"steps": result.verdicts, "found": dump_record(result.found)}
    failed = "not_working" in result.verdicts.values()
    return Result(facts, ["", *lines], Exit.MONITOR if failed else Exit.OK)
