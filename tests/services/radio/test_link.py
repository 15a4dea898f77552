import struct
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cmed_radio.audio import dtmf, tones
from cmed_radio.audio.samples import FRAME, from_mulaw, from_pcm, joined, level, silence, to_pcm
from cmed_radio.link.messages import Condition, Fault, Finished, Over, Permit, Send
from cmed_radio.link.packets import Drop, Packet, Rtp, Usrp, dialect
from cmed_radio.link.peer import Peer
from cmed_radio.link.transceiver import Transceiver
from cmed_schemas.features.radio.settings import Gateway

some = settings(max_examples=60, deadline=None, derandomize=True)
TONE = tones.tone(1, 1000)


class Bench:
    def __init__(self, scheme="rtp", options=""):
        self.now, self.sent, self.reports, self.peer = 0.0, [], [], dialect(scheme)
        gateway = Peer(**Gateway.at(f"{scheme}://127.0.0.1:1?listen=2{options}").model_dump())
        self.link = Transceiver(gateway, 0, self.sent.append, self.reports.append)
        self.wait(2)

    def wait(self, seconds, permitted=True):
        for _ in range(round(seconds * 50)):
            self.now += 0.02
            if permitted:
                self.link.obey(Permit(), self.now)
            self.link.tick(self.now)

    def send(self, sound, last=True):
        self.link.obey(Send(1, sound, last), self.now)

    def packets(self, sound):
        frames = sound[: len(sound) // FRAME * FRAME].reshape(-1, FRAME)
        return [self.peer.voice(frame, 0, first=False) for frame in frames]

    def hear(self, datagrams):
        for datagram in datagrams:
            self.link.receive(datagram, self.now)
            self.wait(0.02)

    def all(self, kind):
        return [report for report in self.reports if isinstance(report, kind)]

    @property
    def drops(self):
        self.wait(0.3)
        return sum((Counter(report.drops) for report in self.all(Condition)), Counter())


def usrp(kind, keyed=0, body=b""):
    return b"USRP" + struct.pack(">IIII", 1, 0, keyed, 0) + struct.pack("<III", kind, 0, 0) + body


@some
@given(
    st.sampled_from(["rtp", "usrp"]),
    st.lists(
        st.tuples(st.sampled_from([b"", b"\x80\0", b"\xb1\0", b"USRP", usrp(0, 1), usrp(2)]), st.binary(max_size=400)),
        max_size=12,
    ),
)
def test_no_datagram_breaks_the_link_or_makes_it_transmit(scheme, datagrams):
    bench = Bench(scheme)
    bench.hear(start + rest for start, rest in datagrams)
    bench.wait(1)

    assert bench.sent == []
    assert not bench.link.is_busy(bench.now)


@some
@given(
    st.binary(min_size=1, max_size=500),
    st.integers(0, 15),
    st.none() | st.integers(0, 5),
    st.integers(0, 9),
    st.booleans(),
)
def test_rtp_is_read_with_any_sources_extension_padding_length_and_marker(payload, sources, extension, padding, marker):
    first = 0x80 | 0x20 * bool(padding) | 0x10 * (extension is not None) | sources
    datagram = struct.pack(">BBHII", first, 0x80 * marker, 7, 0, 42) + bytes(4 * sources)
    if extension is not None:
        datagram += struct.pack(">HH", 0xBEDE, extension) + bytes(4 * extension)

    packet = Rtp().read(datagram + payload + bytes([padding] * padding))

    assert (packet.sequence, packet.samples.tolist()) == (7, from_mulaw(payload).tolist())


@some
@given(st.binary(min_size=320, max_size=320))
def test_a_usrp_frame_is_its_header_and_little_endian_samples(body):
    datagram = Usrp().voice(from_pcm(body), 0, first=True)

    assert datagram == usrp(0, 1, body)
    assert to_pcm(Usrp().read(datagram).samples) == body


@some
@given(st.permutations(range(12)), st.integers(65_520, 65_535))
def test_packets_are_put_in_order_even_as_their_numbers_wrap(order, start):
    bench = Bench()
    bench.hear(struct.pack(">BBHII", 0x80, 0, (start + n) % 2**16, 0, 42) + bytes([n] * FRAME) for n in order)
    bench.wait(1)

    assert bench.all(Over)[0].samples[::FRAME].tolist() == from_mulaw(bytes(range(12))).tolist()


@pytest.mark.parametrize("unkey", [[usrp(0)], [usrp(0, 0, bytes(320))], []])
def test_a_usrp_over_has_its_unit_id_and_ends_however_it_is_unkeyed(unkey):
    bench = Bench("usrp")
    bench.hear([usrp(2, body=bytes([8, 20, 0x2F, 0x9A, 0x01]) + bytes(20)), *bench.packets(TONE), *unkey])
    bench.wait(0.2 if unkey else 0.6)

    assert [over.unit for over in bench.all(Over)] == [0x2F9A01]


def test_a_transmission_leads_in_with_half_a_second_and_unkeys():
    bench = Bench("usrp")
    bench.send(TONE)
    bench.wait(3)

    packets = [Usrp().read(datagram) for datagram in bench.sent]
    sound = joined(*(packet.samples for packet in packets))
    assert sound.tolist() == joined(silence(0.5), TONE, silence(0.1)).tolist()
    assert packets[-1].ends


def test_it_refuses_to_key_a_busy_channel():
    bench = Bench()
    bench.hear(bench.packets(TONE)[:1])
    bench.send(TONE)
    bench.wait(3)

    assert (bench.sent, bench.all(Finished)) == ([], [Finished(1, "busy")])


@pytest.mark.parametrize(
    ("seconds", "last", "permitted", "longest"), [(90, True, True, 60), (1, False, True, 7), (30, True, False, 2.1)]
)
def test_it_never_sticks_on_with_too_much_sound_none_to_follow_or_a_frozen_center(seconds, last, permitted, longest):
    bench = Bench()
    bench.send(silence(seconds), last)
    bench.wait(longest + 5, permitted)

    assert 0 < len(bench.sent) * 0.02 <= longest
    assert bench.all(Finished) == [Finished(1, "failed")]


def test_its_own_echo_is_not_heard_even_when_it_comes_late():
    bench = Bench()
    keys = dtmf.encode("*101#")
    bench.send(keys)
    bench.wait(0.6)
    bench.hear(bench.packets(joined(silence(0.5), keys)))
    bench.wait(2)

    assert bench.all(Over) == []
    assert bench.drops[Drop.ECHO] > 0


def test_what_is_malformed_foreign_repeated_or_a_flood_is_dropped_and_counted():
    bench = Bench()
    good, *flood = bench.packets(silence(40))
    alaw, other_talker = good[:1] + b"\x08" + good[2:], good[:8] + b"else" + good[12:]
    for datagram in [good, good, alaw, other_talker, b"hello, radio!", good[:10], *flood]:
        bench.link.receive(datagram, bench.now)

    assert bench.drops == {Drop.DUPLICATE: 1, Drop.FOREIGN: 2, Drop.MALFORMED: 2, Drop.FLOOD: 1502}


def test_a_gateway_that_streams_silence_leaves_the_channel_clear_with_a_squelch():
    bench = Bench(options="&squelch=-45")
    bench.hear(bench.packets(joined(silence(1), TONE, silence(2))))

    assert not bench.link.is_busy(bench.now)
    assert [level(over.samples) > -15 for over in bench.all(Over)] == [True]


def test_a_gateway_whose_keep_alives_stop_is_dead():
    bench = Bench("usrp", "&watchdog=5")
    for _ in range(3):
        bench.hear([usrp(3)])
        bench.wait(4)
    assert bench.all(Fault) == []
    assert isinstance(Usrp().read(usrp(3)), Packet)

    bench.wait(2)
    assert len(bench.all(Fault)) == 1
