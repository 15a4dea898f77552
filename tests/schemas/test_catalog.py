from cmed_schemas.messages import EVENTS, Fact


def test_every_event_has_a_sentence_for_the_timeline():
    assert [name for name, kind in EVENTS.items() if kind.describe is Fact.describe] == []
