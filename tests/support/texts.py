"""Input for a parser: what is nearly right finds more faults than what is wholly wrong."""

from hypothesis import strategies as st

# Python hands over bytes of an argument or a header that are not UTF-8 as lone surrogates.
ODD = ["", " ", "\0", "\n", "\t", "\udcff", "\u202e", "\ufeff", "²", "٣", "İ", "ß", "🚑", "-", ".", "1e999", "nan"]
HUGE = "9" * 5000
"""More digits than `int` reads."""


def text_of(*pieces, most=8, surrogates=True):
    """These pieces, odd ones and any others, strung together."""
    odd = st.sampled_from([each for each in (*ODD, HUGE) if surrogates or each != "\udcff"])
    known = st.sampled_from(pieces)
    return st.lists(known | known.map(str.upper) | odd | st.text(max_size=3), max_size=most).map("".join)


@st.composite
def damaged(draw, whole, insertions):
    """Text or bytes with a few stretches replaced."""
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(whole)))
        whole = whole[:start] + draw(insertions) + whole[start + draw(st.sampled_from([0, 1, 3, 20])) :]
    return whole


@st.composite
def altered(draw, whole, values):
    """Nested lists and dicts with one part replaced."""
    if not whole or not isinstance(whole, dict | list) or draw(st.integers(0, 9)) == 9:
        return draw(values)
    key = draw(st.sampled_from(list(whole) if isinstance(whole, dict) else range(len(whole))))
    changed = whole.copy()
    changed[key] = draw(altered(whole[key], values))
    return changed
