"""Makes the pictures in docs/pictures, from invented incidents on a center that is thrown away afterward.

.venv/bin/python -m docs.screenshots             the pictures that the docs show
.venv/bin/python -m docs.screenshots --all DIR   every screen, phone and desktop, light and dark, to look over
"""

import argparse
import io
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import expect

from tests.browser import staging, tour
from tests.browser.chromium import DESKTOP, PHONE, Screens, chromium

SIZES = {"desktop": DESKTOP, "phone": PHONE, "wide": {"width": 1600, "height": 920}}
KEPT_EXACTLY = 64
THEMES = ["light", "dark"]
IN_THE_DOCS = {
    "board": ("wide", "light"),
    "board-closing": ("desktop", "light"),
    "board-overloaded": ("wide", "dark"),
    "declare": ("desktop", "light"),
    "hospital-alert": ("phone", "light"),
    "hospital-counts": ("phone", "light"),
    "hospital-inbound": ("desktop", "light"),
    "scene": ("phone", "light"),
    "scene-load": ("phone", "light"),
    "scene-offline": ("phone", "dark"),
    "wall": ("desktop", "dark"),
    "admin-accounts": ("desktop", "light"),
    "admin-region": ("desktop", "light"),
} | {name: look for feature in tour.FEATURES for name, look in getattr(feature, "PICTURES", {}).items()}


def wanted(name: str, *, everything: bool) -> dict[str, tuple[str, str]]:
    if everything:
        return {f"{name}.{size}.{theme}": (size, theme) for size, theme in product(["desktop", "phone"], THEMES)}
    return {name: IN_THE_DOCS[name]} if name in IN_THE_DOCS else {}


def save(picture: bytes, path: Path) -> None:
    """A palette makes the file a third of the size. The commonest colors are kept, or grays would be tinted."""
    image = Image.open(io.BytesIO(picture)).convert("RGB")
    commonest = [color for _, color in sorted(image.getcolors(1 << 24), reverse=True)[:KEPT_EXACTLY]]
    rough = image.quantize(256 - len(commonest), Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    exact = {bytes(color): 255 - place for place, color in enumerate(commonest)}
    pixels = image.tobytes()
    places = bytes(exact.get(pixels[3 * at : 3 * at + 3], place) for at, place in enumerate(rough.tobytes()))
    palette = bytes(rough.getpalette()).ljust(768, b"\0")[: 768 - 3 * len(exact)] + b"".join(reversed(exact))
    small = Image.frombytes("P", image.size, places)
    small.putpalette(palette)
    small.save(path, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--all", type=Path, metavar="DIR")
    parser.add_argument("parts", nargs="*", help="only these parts of the tour")
    arguments = parser.parse_args()
    everything = arguments.all
    folder = everything or Path(__file__).with_name("pictures")
    folder.mkdir(parents=True, exist_ok=True)
    with (
        TemporaryDirectory() as scratch,
        staging.centers(scratch) as center_for,
        chromium() as browser,
    ):
        for part in tour.PARTS:
            if arguments.parts and part.__name__ not in arguments.parts:
                continue
            center = center_for(tour.REGIONS[part])
            screens, dispatcher = Screens(browser, center), center.caller(name="Net Control")
            for name, page in part(screens):
                for stem, (size, theme) in wanted(name, everything=bool(everything)).items():
                    expect(page.locator(".toast p")).to_have_count(0)
                    tour.show(page, SIZES[size], theme)
                    picture, path = page.screenshot(), folder / f"{stem}.png"
                    if everything:
                        path.write_bytes(picture)
                    else:
                        save(picture, path)
            screens.close()
            staging.close_all(dispatcher)


if __name__ == "__main__":
    main()
