"""Reads a YAML file as people type and save it: a region, or a drill.

Every scalar is taken as text and the model says what it means, so `NO` stays a hospital's id and `0123` keeps its zero.
"""

import codecs
import re
from typing import Any

import yaml

from cmed_schemas.problems import Fault, Invalid, TooLarge
from cmed_schemas.reading import M, Path, read

MOST_BYTES = 1 << 20
MOST_VALUES = 200_000
MOST_FROM_ALIASES = 10_000
MOST_DEPTH = 20

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_DEEP = re.compile(r"(?:[\[{] ?){50}")
_ABSENT = {"", "~", "null", "Null", "NULL"}
# Word processors and web pages put these where a space was typed.
_ODD_SPACES = str.maketrans(dict.fromkeys("\u00a0\u2007\u202f", " ") | dict.fromkeys("\u200b\ufeff\x1a"))
# They also set a minus sign, a list's dash and quotes in type, none of which YAML knows.
_SET_MINUS = re.compile("^[\u2010-\u2014\u2212](?=[0-9]*[.]?[0-9]+$)")
_SET_BULLET = re.compile("^ *[\u2010-\u2014\u2022\u2212] ")
_SET_QUOTES = re.compile("[\u201c\u201e]([^\u201c-\u201e]*)[\u201c\u201d]|\u2018([^\u2018]*)\u2019")

_INSIDE_BRACES = (
    "Inside braces, put a space after each colon, write decimals with a point, and quote text with a comma."
)


def read_document(model: type[M], content: bytes | str) -> M:
    """Read a file's content into `model`, or raise `Invalid` with the line of each fault."""
    if len(content) > MOST_BYTES:
        raise TooLarge("The file is over 1 MiB.")
    text = content if isinstance(content, str) else decode(content)
    root = _compose(text)
    tree = _Tree(most_values=min(MOST_VALUES, MOST_FROM_ALIASES + len(text)))
    return read(model, tree.value(root, ()), tree.line_of)


def decode(content: bytes) -> str:
    """Decode by the byte-order mark, else as UTF-8. A code page cannot be told from another, so it is refused."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in content[:2]:
        encoding = "utf-16-be" if content.startswith(b"\0") else "utf-16-le"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise _fault(line, "This line has a letter in an unknown encoding. Save the file as UTF-8.") from None


def _fault(line: int, message: str) -> Invalid:
    return Invalid.because(Fault(field="", message=message, line=line))


class _Loader(yaml.BaseLoader):
    def fetch_more_tokens(self) -> None:
        try:
            super().fetch_more_tokens()
        except (ValueError, OverflowError):  # PyYAML hands what was typed to `chr` and `int` unchecked
            problem = "an escape or a number here is out of range"
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=self.get_mark()) from None

    def scan_flow_scalar(self, style: str) -> yaml.ScalarToken:
        """JSON escapes some letters as two halves, which PyYAML leaves apart. A half alone cannot be stored."""
        token: yaml.ScalarToken = super().scan_flow_scalar(style)
        token.value = token.value.encode("utf-16", "surrogatepass").decode("utf-16")
        return token


def _compose(text: str) -> yaml.Node:
    lines = [line.rstrip() for line in re.split("\r\n|\r|\n", text.translate(_ODD_SPACES))]
    text = "\n".join(lines) + "\n"
    if deep := _DEEP.search(text):  # PyYAML would take seconds to give up
        raise _fault(text.count("\n", 0, deep.start()) + 1, f"The file is nested more than {MOST_DEPTH} deep.")
    try:
        documents = [node for node in yaml.compose_all(text, _Loader) if node.value]
    except yaml.MarkedYAMLError as error:
        raise _bullet_fault(lines) or _syntax_fault(error, lines) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise _fault(line, "This line has a control character. Is the file plain text?") from None
    except RecursionError:
        raise _fault(1, f"The file is nested more than {MOST_DEPTH} deep.") from None
    if not documents:
        raise _fault(1, "The file is empty.")
    if len(documents) > 1:
        raise _fault(documents[1].start_mark.line + 1, "A second document starts here. Keep one to a file.")
    first: yaml.Node = documents[0]
    return first


def _bullet_fault(lines: list[str]) -> Invalid | None:
    """YAML takes such a bullet for part of a name, and stumbles only further down."""
    line = next((number for number, text in enumerate(lines, 1) if _SET_BULLET.match(text)), None)
    return _fault(line, "This line starts with a long dash or a bullet. Type a plain hyphen: -.") if line else None


def _syntax_fault(error: yaml.MarkedYAMLError, lines: list[str]) -> Invalid:
    # An open quote or bracket is noticed further down than where it was typed.
    unclosed = any(kind in (error.context or "") for kind in ("quoted", "flow", "simple key"))
    mark = error.context_mark if unclosed else error.problem_mark
    line = min(mark.line if mark else 0, len(lines) - 1)
    if "\t" in lines[line]:
        return _fault(line + 1, "This line has a tab. Use spaces.")
    if lines[line].lstrip().startswith("```"):
        return _fault(line + 1, "This line of backticks was pasted with the text. Delete it, and any other like it.")
    if "\u201c" in lines[line]:
        return _fault(line + 1, 'This line has curly quotes. Type straight ones: ".')
    hint = "Check its indentation, brackets and quotes, and put text that holds a colon in quotes."
    return _fault(line + 1, f"This is not valid YAML: {error.problem}. {hint}")


def _has_no_colon(key: yaml.Node, value: yaml.Node) -> bool:
    """YAML reads `{lat: 42,36}` as 42 and an empty field called 36, which would otherwise be dropped unseen."""
    between = (key.end_mark.buffer or "")[key.end_mark.pointer : value.start_mark.pointer]
    return value.value == "" and value.start_mark.index >= key.end_mark.index and ":" not in between


def _unquoted(text: str) -> str | None:
    """What was meant by a value that has no straight quotes."""
    if quoted := _SET_QUOTES.fullmatch(text):
        return quoted[1] or quoted[2]
    return None if text in _ABSENT else _SET_MINUS.sub("-", text)


class _Tree:
    """Turns YAML nodes into plain values, and remembers the line of each."""

    def __init__(self, most_values: int) -> None:
        self._most_values = most_values
        self._lines: dict[Path, int] = {}

    def line_of(self, path: Path) -> int:
        return next(self._lines[path[:end]] for end in range(len(path), -1, -1) if path[:end] in self._lines)

    def value(self, node: yaml.Node, path: Path) -> Any:
        self._lines.setdefault(path, node.start_mark.line + 1)
        if len(path) > MOST_DEPTH or len(self._lines) > self._most_values:  # aliases can make a small file endless
            raise _fault(node.start_mark.line + 1, "The file holds too many values, or nests them too deeply.")
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, path)
        if isinstance(node, yaml.SequenceNode):
            return [self.value(item, (*path, index)) for index, item in enumerate(node.value)]
        assert isinstance(node, yaml.ScalarNode)  # noqa: S101
        return _unquoted(node.value) if node.style is None else node.value

    def _mapping(self, node: yaml.MappingNode, path: Path) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for key_node, value_node in node.value:
            line = key_node.start_mark.line + 1
            if not isinstance(key_node, yaml.ScalarNode):
                raise _fault(line, "A field's name should be a plain word.")
            if node.flow_style and _has_no_colon(key_node, value_node):
                raise _fault(line, f"{key_node.value[:60]} is neither a field nor part of a value. {_INSIDE_BRACES}")
            key = key_node.value.strip().lower()
            if key in own:
                raise _fault(line, f"{key} is given twice; it is also on line {self._lines[*path, key]}.")
            self._lines[*path, key] = line
            value = self.value(value_node, (*path, key))
            if key == "<<" and isinstance(value, dict):
                merged |= value
            else:
                own[key] = value
        return {key: value for key, value in (merged | own).items() if value is not None}
