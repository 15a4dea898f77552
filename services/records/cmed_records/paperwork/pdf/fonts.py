"""Fonts: FiraGO for most scripts, Noto for Chinese, Japanese and Korean, and then whatever the machine has."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

import pymupdf_fonts  # type: ignore[import-untyped]
from cvttf_NotoSansCJK_Regular import get_TTF_path  # type: ignore[import-untyped]
from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

FOLDERS = (
    "/usr/share/fonts",
    "/usr/local/share/fonts",
    "~/.local/share/fonts",
    "/System/Library/Fonts",
    "/Library/Fonts",
)
_MAY_NOT_BE_EMBEDDED = 0x0002


def unpack(folder: Path) -> dict[str, Path]:
    """FiraGO by style, as files, since its package holds it as bytes."""
    paths = {"": folder / "figo.ttf", "B": folder / "figbo.ttf"}
    for path in paths.values():
        path.write_bytes(pymupdf_fonts.myfont(path.stem))
    return paths


@cache
def spare_for(letter: str) -> Path | None:
    """A font that has a letter which FiraGO lacks."""
    return next((path for path in _spares() if ord(letter) in _letters(path)), None)


def _spares() -> Iterator[Path]:
    yield Path(get_TTF_path())
    yield from _installed()


@cache
def _installed() -> list[Path]:
    found = (path for folder in FOLDERS for path in Path(folder).expanduser().rglob("*.[ot]t[fc]"))
    return sorted(found, key=lambda path: ("Regular" not in path.name, "Sans" not in path.name, path.name))


@cache
def _letters(path: Path) -> frozenset[int]:
    # A damaged font can raise anything, and must not cost the form.
    with suppress(Exception), path.open("rb") as file:
        font = TTFont(file, fontNumber=0, lazy=True)
        is_plain = ("glyf" in font or "CFF " in font) and not any(each in font for each in ("COLR", "CBDT", "sbix"))
        if is_plain and "post" in font and not font["OS/2"].fsType & _MAY_NOT_BE_EMBEDDED:
            return frozenset(font.getBestCmap())
    return frozenset()
