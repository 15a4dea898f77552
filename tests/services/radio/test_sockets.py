"""The link's own process, on real sockets and in real time."""

import asyncio
import socket
from collections import Counter

import psutil
import pytest

from cmed.radio import checking
from cmed_radio.audio import dtmf, mdc
from cmed_radio.audio.samples import clipped, from_mulaw, from_pcm, joined, silence, to_mulaw, to_pcm, to_wav
from cmed_radio.link.messages import Over
from cmed_radio.link.radio import linked
from cmed_radio.pipes import Stopped
from tests.support.waiting import soon

pytestmark = pytest.mark.slow


def spare_udp_port():
    """An even one with a free one above, as RTP has it."""
    while True:
        with socket.socket(type=socket.SOCK_DGRAM) as first, socket.socket(type=socket.SOCK_DGRAM) as second:
            first.bind(("127.0.0.1", 0))
            if (port := first.getsockname()[1]) % 2 == 0 and not _is_taken(second, port + 1):
                return port


def _is_taken(probe, port):
    try:
        probe.bind(("127.0.0.1", port))
    except OSError:
        return True
    return False


async def transmit(radio, sound):
    await soon(lambda: not radio.busy)
    radio.begin()
    radio.send(sound, last=True)
    while radio.outcome is None:
        await radio.change()
    await radio.change(0)


async def test_ffmpeg_plays_our_rtp_and_we_take_its_rtp(ffmpeg, tmp_path):
    theirs, ours, keys = spare_udp_port(), spare_udp_port(), dtmf.encode("*42#")
    (tmp_path / "in.sdp").write_text(
        f"v=0\no=- 0 0 IN IP4 127.0.0.1\ns=-\nc=IN IP4 127.0.0.1\nt=0 0\nm=audio {theirs} RTP/AVP 0\n"
    )
    (tmp_path / "in.wav").write_bytes(to_wav(joined(mdc.encode(0x1234), silence(0.05), dtmf.encode("*7#"))))
    play = [
        "-protocol_whitelist",
        "file,udp,rtp",
        "-localaddr",
        "127.0.0.1",
        "-listen_timeout",
        "60",
        "-probesize",
        "32",
    ]
    send = ["-i", tmp_path / "in.wav", "-c:a", "pcm_mulaw", "-f", "rtp", f"rtp://127.0.0.1:{ours}?localaddr=127.0.0.1"]

    async with linked(f"rtp://127.0.0.1:{theirs}?listen={ours}", lambda: True) as radio:
        player = await asyncio.create_subprocess_exec(
            *ffmpeg, *play, "-i", tmp_path / "in.sdp", "-t", "1.26", "-f", "s16le", "-", stdout=asyncio.subprocess.PIPE
        )
        try:
            await soon(
                lambda: any(each.laddr.port == theirs for each in psutil.Process(player.pid).net_connections("udp"))
            )
            await transmit(radio, keys)
            played, _ = await asyncio.wait_for(player.communicate(), 60)
        finally:
            if player.returncode is None:
                player.kill()
                await player.communicate()
        await soon(lambda: not radio.busy)
        sender = await asyncio.create_subprocess_exec(*ffmpeg, *send, stdout=asyncio.subprocess.DEVNULL)
        assert await sender.wait() == 0
        [over] = await soon(lambda: radio.overs)

    assert to_pcm(from_mulaw(to_mulaw(keys))) in played
    assert dtmf.decode(from_pcm(played)) == "*42#"
    assert (over.unit, over.keys) == (0x1234, "*7#")


async def test_packets_from_another_address_are_counted_and_a_dead_gateway_is_noticed():
    ours, drops = spare_udp_port(), Counter()
    url = f"usrp://127.0.0.1:{spare_udp_port()}?listen={ours}&source=127.0.0.2"

    async with linked(url, lambda: True, lambda condition: drops.update(condition.drops)) as radio:
        with socket.socket(type=socket.SOCK_DGRAM) as stranger:
            stranger.sendto(b"USRP" + bytes(348), ("127.0.0.1", ours))
        assert await soon(lambda: drops) == {"foreign": 1}
        with pytest.raises(Stopped, match="connection refused"):
            await transmit(radio, silence(5))


@pytest.mark.parametrize(
    ("gain", "advice"), [(0.02, "Too quiet. Raise"), (1, "The level is good"), (8, "Too loud. Lower")]
)
def test_the_check_says_what_it_heard_and_which_way_to_turn_the_level(gain, advice):
    heard, said = checking.described(Over(clipped(dtmf.encode("123") * float(gain)), unit=0x1234, keys="123"))

    assert "unit 0x1234 (4660), keys 123" in heard
    assert advice in said
