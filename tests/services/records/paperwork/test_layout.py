import io
import re
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

from pypdf import PdfReader

from cmed_records.paperwork.pdf import fonts
from cmed_records.paperwork.pdf.blocks import Fields, Letterhead, Sheet, Table, Text
from cmed_records.paperwork.pdf.printing import as_pdf
from tests.services.records.paperwork.reading import pages_of

HEAD = Letterhead("A test", "Test County", ZoneInfo("America/New_York"), "Footer", date(2026, 4, 15))


def pdf_of(*blocks, head=HEAD):
    return as_pdf([Sheet("A test", blocks)], head)


def test_names_print_in_other_scripts_with_no_font_on_the_machine(monkeypatch):
    monkeypatch.setattr(fonts, "_installed", list)
    fonts.spare_for.cache_clear()
    names = ["Tëst Pàtiënt", "Thử Nghiệm", "Δοκιμή", "Тест", "测试病人", "מטופל", "تجربة"]

    [page] = pages_of(pdf_of(Table({"Name": 1}, [(each,) for each in [*names, "\U0010fffd\x00 lost"]])))

    fonts.spare_for.cache_clear()
    assert [each for each in names if each not in page and each[::-1] not in page] == []
    assert "[U+10FFFD] lost" in page


def test_a_damaged_font_on_the_machine_is_passed_over(tmp_path):
    (damaged := tmp_path / "Damaged.ttf").write_bytes(b"\x00\x01\x00\x00 not a font")

    assert fonts._letters(damaged) == frozenset()


def test_what_someone_typed_is_never_markup():
    typed = "{nb} **bold** <b>x</b> (a\\) --u-- [l](x)"

    [page] = pages_of(pdf_of(Text(typed), Fields({"Note": typed}), Table({"Note": 1}, [(typed,)])))

    assert page.count(typed) == 3


def test_text_longer_than_a_page_loses_no_word_and_stays_inside_the_margins():
    long = " ".join(f"w{number}x" for number in range(700))
    pdf = pdf_of(Table({"Note": 1, "Rest": 5}, [(long, "Z" * 400)]), Fields({"Note": long, "A": 1, "B": 2, "C": 3}))

    pages, places = pages_of(pdf), []
    for page in PdfReader(io.BytesIO(pdf)).pages:
        page.extract_text(visitor_text=lambda text, _, at, *__: text.strip() and places.append(at[4:]))

    assert re.findall(r"w\d+x", " ".join(pages)) == long.split() * 2
    assert "".join(pages).count("Z") == 400
    assert "Note Rest" in pages[1]
    assert f"Page 2 of {len(pages)}" in pages[1]
    assert all(30 < x < 580 and 25 < y < 770 for x, y in places)


def test_times_are_local_and_have_a_date_on_any_other_day():
    moments = [datetime(2026, 4, 16, 3, 59, tzinfo=UTC), datetime(2026, 4, 16, 4, 1, tzinfo=UTC)]

    assert [HEAD.written(each) for each in moments] == ["23:59", "00:01 Apr 16"]


def test_a_figure_is_never_broken_over_two_lines():
    assert "12345" in pages_of(pdf_of(Table({"R": 1, "Rest": 40}, [(12345, None)])))[0]


def test_a_region_outside_the_americas_gets_a4():
    pdf = pdf_of(Text("x"), head=Letterhead("A test", "Test", ZoneInfo("Europe/Dublin"), ""))

    assert round(PdfReader(io.BytesIO(pdf)).pages[0].mediabox.height) == 842
