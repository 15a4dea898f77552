import asyncio
import signal

import pytest

from cmed.terminal.interruption import run_until_interrupted


@pytest.mark.parametrize(("inherited", "outcome"), [(signal.SIG_DFL, None), (signal.SIG_IGN, "finished")])
def test_closing_the_terminal_ends_a_command_unless_it_runs_under_nohup(inherited, outcome):
    async def work():
        heard = asyncio.Event()
        asyncio.get_running_loop().add_signal_handler(signal.SIGUSR1, heard.set)
        signal.raise_signal(signal.SIGHUP)
        signal.raise_signal(signal.SIGUSR1)  # signals are handled in order
        await heard.wait()
        return "finished"

    before = {number: signal.getsignal(number) for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM)}
    signal.signal(signal.SIGHUP, inherited)
    try:
        assert run_until_interrupted(work()) == outcome
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
