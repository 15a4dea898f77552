"""A text file's bytes as text."""

import codecs
import re

from cmed_schemas.problems import Fault, Invalid

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
# What Excel's three kinds of CSV use in the Americas. A statistical guess is unreliable on a handful of accents.
_CODE_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS 850"}
_LOWER, _UPPER = "áàâãäçéèêëíîïñóôöúûüß", "ÁÂÄÇÉÈÊÍÑÓÔÖÚÜ"
_UNLIKELY = re.compile(
    f"[^\0-\x7f{_LOWER}{_UPPER}\xa0°®§\u2013\u2014\u2018\u2019\u201c\u201d\u2026]"
    f"|[a-z][{_UPPER}]|[A-Z]{{2}}[{_LOWER}]|[{_LOWER}][A-Z]|[{_LOWER}{_UPPER}]{{3}}"
    "|[a-z][\u2013\u2014\u2018\u201c\u201d\u2026°®§][a-z]|[A-Za-z]{2}\u2019[a-z]{2}|[a-z]\u2019[a-rt-z]"
)
_ODD_WORD = re.compile(r"[A-Za-z]{0,30}[^\0-\x7f][^\s,;\"]{0,30}")


def decoded(content: bytes, encoding: str | None) -> tuple[str, str | None]:
    """The text and, if its code page had to be worked out, words that say so."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if not (marked or encoding) and content[:200].count(0) > len(content[:200]) // 4:
        marked = "utf-16-be" if content[0:200:2].count(0) > content[1:200:2].count(0) else "utf-16-le"
    try:
        text = content.decode(marked or encoding or "utf-8")
        text.encode()  # some encodings let half a surrogate pair through
        return text, None
    except LookupError:
        raise Invalid.field("encoding", f"{encoding} is not known. Try utf-8, cp1252 or mac_roman.") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
    if not (marked or encoding):
        for page, name in _CODE_PAGES.items():
            text = content.decode(page, errors="replace")
            if not _UNLIKELY.search(text) and (word := _ODD_WORD.search(text)):
                return text, f"Read as {name}, which gives {word[0]!r}. If that is wrong, name the encoding."
    cause = f"is not {marked or encoding}" if marked or encoding else "has a letter in an unknown encoding"
    advice = "Save the file as CSV UTF-8, or name its encoding, such as cp1250."
    raise Invalid.because(Fault(field="", line=line, message=f"This line {cause}. {advice}"))
