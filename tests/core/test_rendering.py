import json

from hypothesis import given
from hypothesis import strategies as st

from cmed_core.rendering import Rendering
from cmed_schemas.base import Model
from cmed_schemas.messages import View
from tests.support.screens import changed


class Row(Model):
    text: str


class Table(View):
    title: str
    items: tuple[Row, ...]
    notes: tuple[str, ...] = ()


rows = st.lists(st.sampled_from([Row(text=each) for each in ["a", "b", "c", '"\n', "[0,1]"]]), max_size=8)
tables = st.builds(Table, title=st.sampled_from("xy"), items=rows.map(tuple), notes=st.tuples(st.sampled_from("mn")))


@given(before=tables, after=tables)
def test_a_change_turns_any_version_into_any_other(before, after):
    old = Rendering(before)
    new = Rendering(after, old)

    shown = changed(json.loads(old.body), json.loads(b"{%b}" % new.change_from(old)))

    assert shown == json.loads(new.body) == json.loads(after.model_dump_json())
    assert (old.version == new.version) == (before == after)


def test_one_new_row_among_many_is_sent_alone():
    many = tuple(Row(text=str(n)) for n in range(1000))
    before = Rendering(Table(title="x", items=many))

    after = Rendering(Table(title="x", items=(*many[:400], Row(text="new"), *many[401:])), before)

    assert after.change_from(before) == b'"rows":{"items":[[0,400],{"text":"new"},[401,1000]]}'
