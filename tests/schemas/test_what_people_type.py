import pytest

from cmed_schemas.patients import Patient
from cmed_schemas.problems import Invalid
from cmed_schemas.reading import read


@pytest.mark.parametrize(
    ("typed", "category"),
    [("Gray", "gray"), ("expectant", "gray"), ("P1", "red"), ("priority 2", "yellow"), ("p-3", "green")],
)
def test_a_category_is_read_by_any_usual_name(typed, category):
    assert read(Patient, {"category": typed}).category == category


def test_priority_four_is_not_guessed():
    with pytest.raises(Invalid, match="category"):
        read(Patient, {"category": "P4"})


@pytest.mark.parametrize(
    ("typed", "years", "shown"),
    [("6 months", 0.5, "6 months"), ("30s", 35, "30s"), ("Adult", None, "adult"), ("42 y/o", 42, "42"), (7, 7, "7")],
)
def test_an_age_is_read_as_it_is_said(typed, years, shown):
    patient = read(Patient, {"category": "red", "age": typed})

    assert (patient.age, patient.age_in_words) == (years, shown)


def test_an_age_that_cannot_be_read_is_refused_without_being_repeated():
    with pytest.raises(Invalid, match="should be years, or such as") as refused:
        read(Patient, {"category": "red", "age": "Test Patient"})

    assert "Test Patient" not in str(refused.value)
