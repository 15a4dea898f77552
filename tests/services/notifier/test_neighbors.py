import pytest

from cmed_schemas.problems import Forbidden, NotFound, Refused
from tests.support.desk import Board, Desk

THEIRS = "hillside:MERCY"


@pytest.fixture
def hillside(desk):
    neighbor = Desk("hillside")
    talk(desk, neighbor)
    return neighbor


def talk(one, other):
    one.hear(other)
    other.hear(one)


@pytest.fixture
def there(desk, hillside, board):
    """Riverton's incident at Hillside's desk, which has accepted."""
    board.send("request-aid", region="hillside", patients=10)
    talk(desk, hillside)
    theirs = Board(hillside, board.id)
    theirs.send("accept-aid", sectors=["near"])
    talk(desk, hillside)
    return theirs


def test_a_neighbors_incidents_and_closures_are_seen_and_alert_nobody(desk, hillside, board):
    desk.send("close-hospital", hospital="ALP", reason="Snow")
    talk(desk, hillside)

    [seen] = hillside.ask("neighbours").items
    assert [each.id for each in seen.incidents] == [board.id]
    assert [each.hospital for each in seen.statuses if each.closed] == ["riverton:ALP"]
    assert (hillside.ask("open-incidents").items, hillside.wait(600), Board(hillside, board.id).radio()) == ((), [], [])
    assert not hillside.ask("neighbours").items[0].linked


def test_a_request_needs_the_neighbors_answer_and_silence_raises_an_alarm(desk, hillside, board):
    board.send("request-aid", region="hillside")
    desk.wait(121)
    talk(desk, hillside)
    talk(desk, hillside)

    assert Board(hillside, board.id).needs_doing("aid") == ["Riverton County asks for beds. Accept, or decline."]
    assert "Telephone its dispatcher" in board.needs_doing("aid")[0]


def test_each_region_calls_its_own_hospitals_on_its_own_net(desk, hillside, board, there):
    assert {event.data.hospital for event in hillside.wait(60)} == {"MERCY"}
    assert THEIRS not in {event.data.hospital for event in desk.wait(60)}
    talk(desk, hillside)

    assert board.row("roll-call", THEIRS).state == "recalled"
    assert "Riverton County asks for beds." in there.radio()[0]
    assert not any("Mercy Medical Center" in line for line in there.radio())
    assert not any("Hillside Mercy" in line for line in board.radio())


def test_the_neighbors_answers_join_the_board_and_the_ranking(desk, hillside, board, there):
    there.report("MERCY", red=4)
    talk(desk, hillside)

    assert (board.available(THEIRS), board.available("MERCY")) == ((4, 0, 0), None)
    assert THEIRS in board.ranked("red")
    assert "hillside:PEAK" not in board.ranked("red")


def test_a_trip_across_the_border_counts_against_the_same_beds_at_both_ends(desk, hillside, board, there):
    local = hillside.declare()
    local.report("MERCY", red=4)
    local.depart("MERCY", "red")
    board.depart(THEIRS, "red")
    talk(desk, hillside)

    assert board.available(THEIRS) == there.available("MERCY") == local.available("MERCY") == (2, 0, 0)


def test_a_neighbors_open_incident_keeps_none_of_our_reports_alive(desk, hillside, board):
    hillside.declare()
    talk(desk, hillside)
    board.report("MERCY", red=4)
    board.send("close-incident")

    assert desk.declare().available("MERCY") is None


def test_what_both_record_while_cut_off_converges(desk, hillside, board, there):
    trip = board.depart(THEIRS, "red")
    talk(desk, hillside)
    board.send("redirect-unit", trip=trip, hospital="STATE")
    there.arrive(trip, "MERCY")
    talk(desk, hillside)

    assert board.row("reconciliation", THEIRS).received == there.row("reconciliation", "MERCY").received
    assert board.ask("reconciliation").received.total == 1
    assert board.row("capacity", "STATE").en_route.total == 0


def test_a_neighbor_that_withdraws_leaves_the_ranking_and_its_patients_still_arrive(desk, hillside, board, there):
    trip = board.depart(THEIRS, "red")
    there.send("decline-aid", reason="Our own incident")
    talk(desk, hillside)
    there.arrive(trip, "MERCY")
    talk(desk, hillside)

    assert THEIRS not in board.ranked("red")
    assert board.row("reconciliation", THEIRS).received.red == 1


def test_the_region_where_it_happened_stays_in_charge(board, there):
    with pytest.raises(Refused, match="Riverton County is in charge"):
        there.send("close-incident")
    with pytest.raises(Forbidden, match="belongs to Hillside County"):
        board.send("close-hospital", hospital=THEIRS, reason="Rumor")
    with pytest.raises(NotFound, match="The neighbors are: hillside"):
        board.send("request-aid", region="nowhere")
