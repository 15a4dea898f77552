import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.support.api import Caller


def samples(center):
    text = Caller(center.url).call("GET", "/metrics").body.decode()
    return [sample for family in text_string_to_metric_families(text) for sample in family.samples]


@pytest.mark.parametrize(("path", "word"), [("/healthz", b"alive\n"), ("/readyz", b"ready\n")])
def test_a_probe_needs_no_token(center, path, word):
    reply = Caller(center.url).call("GET", path)

    assert (reply.status, reply.body) == (200, word)


def test_metrics_count_commands_by_name_and_status_and_hold_nothing_that_a_caller_chose(center, dispatcher, incident):
    def refused():
        wanted = ("cmed_command_seconds_count", {"command": "report-totals", "status": "422"})
        return sum(sample.value for sample in samples(center) if (sample.name, sample.labels) == wanted)

    before = refused()
    dispatcher.attempt("report-totals", incident=incident).problem(422)
    dispatcher.attempt("made-up").problem(404)

    assert refused() == before + 1
    assert not {"made-up", incident} & {label for sample in samples(center) for label in sample.labels.values()}
