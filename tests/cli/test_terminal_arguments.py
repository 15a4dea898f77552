import pytest

from cmed.mistakes import Mistake
from cmed.terminal.arguments import read_arguments
from cmed.terminal.catalog import SENDABLE, VIEWS, description, look_up
from cmed.terminal.screen import screen
from cmed_schemas.messages import COMMANDS, ROUTES


def typed(command, *arguments):
    return read_arguments(COMMANDS[command], arguments)


def test_dots_reach_into_a_group():
    fields = typed("declare-incident", "location=Route 9, Newton", "location.lat=42.3", "on-air=yes")

    assert fields == {"location": {"text": "Route 9, Newton", "lat": "42.3"}, "on_air": "yes"}


def test_a_list_is_given_with_commas_or_by_repeating_it():
    assert typed("update-incident", "sectors=east, west", "sectors=north") == {"sectors": ["east", "west", "north"]}


def test_patients_are_given_by_color_and_then_in_detail():
    fields = typed("record-departure", "patients=2 red,green", "patients.1.needs=burn,ob", "patients.3.category=black")

    assert fields["patients"] == [
        {"category": "red"},
        {"category": "red", "needs": ["burn", "ob"]},
        {"category": "green"},
        {"category": "black"},
    ]


def test_counts_are_given_as_they_are_spoken():
    assert typed("report-totals", "counts=3 red, 5 Yellow") == {"counts": {"red": "3", "yellow": "5"}}


def test_a_json_body_is_overridden_by_later_fields(tmp_path):
    (body := tmp_path / "body.json").write_text('{"hospital": "GEN", "counts": {"red": 1}}', encoding="utf-16")

    assert typed("report-totals", f"@{body}", "counts.red=2") == {"hospital": "GEN", "counts": {"red": "2"}}


def test_text_that_looks_like_json_or_a_list_stays_text():
    assert typed("close-incident", "reason=[a, b]={c}") == {"reason": "[a, b]={c}"}


@pytest.mark.parametrize(
    ("argument", "words"),
    [
        ("Medic", "field=value"),
        ("patients.5.tag=A", "in order from 0"),
        ("patients.tag=A", "in order from 0"),
        ("patients=[{red", "not valid JSON"),
        ("@no-such-file", "cannot be read"),
    ],
)
def test_a_mistake_says_how_to_put_it_right(argument, words):
    with pytest.raises(Mistake, match=words):
        typed("record-departure", argument)


def test_what_changes_an_account_is_sent_and_never_shown():
    assert SENDABLE.keys() | VIEWS.keys() == COMMANDS.keys() | ROUTES.keys()
    with pytest.raises(Mistake, match="cmed send revoke"):
        look_up("show", "revoke")


def test_help_names_every_field_of_everything_in_the_catalog(capsys):
    for request in (SENDABLE | VIEWS).values():
        screen().print(description("send", request))
        first_words = {line.split()[0] for line in capsys.readouterr().out.splitlines() if line.strip()}

        assert request.model_fields.keys() <= first_words
