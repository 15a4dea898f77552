"""Writing XML, and the EDXL-DE 1.0 envelope."""

import re
from collections.abc import Callable
from datetime import datetime
from zoneinfo import ZoneInfo

from lxml import etree

from cmed_model.context import QueryContext
from cmed_schemas.messages import Mode

Element = etree._Element  # noqa: SLF001
Child = Element | str | float | None

GROUP = "For other systems"
STATUS = {Mode.ACTUAL: "Actual", Mode.DRILL: "Exercise", Mode.TEST: "Test"}

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def in_namespace(namespace: str) -> Callable[..., Element | None]:
    """A maker of elements. One that would be empty is None, which its parent leaves out."""

    def element(tag: str, *children: Child) -> Element | None:
        made = etree.Element(f"{{{namespace}}}{tag}", nsmap={None: namespace})  # type: ignore[dict-item]
        for child in children:
            if isinstance(child, Element):
                made.append(child)
            elif child is not None:
                made.text = str(child).lower() if isinstance(child, bool) else _NOT_XML.sub("\ufffd", str(child))
        return made if len(made) or made.text else None

    return element


def document(root: Element | None) -> bytes:
    assert root is not None  # noqa: S101
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def stamp(moment: datetime, context: QueryContext) -> str:
    """CAP wants whole seconds and a numeric zone, with a minus sign for UTC."""
    local = moment.astimezone(ZoneInfo(context.region.timezone))
    return local.isoformat(timespec="seconds").replace("+00:00", "-00:00")


def sender(context: QueryContext) -> str:
    return f"cmed@{context.state.region}"


_de = in_namespace("urn:oasis:names:tc:emergency:EDXL:DE:1.0")


def enveloped(
    content: Element | None,
    context: QueryContext,
    *,
    description: str,
    identifier: str,
    sent: datetime,
    kind: str = "Report",
    earlier: tuple[str, ...] = (),
) -> Element | None:
    return _de(
        "EDXLDistribution",
        _de("distributionID", identifier),
        _de("senderID", sender(context)),
        _de("dateTimeSent", stamp(sent, context)),
        _de("distributionStatus", STATUS[context.incident.mode]),
        _de("distributionType", kind),
        _de("combinedConfidentiality", "UNCLASSIFIED AND NOT SENSITIVE"),
        _de("language", "en-US"),
        *(_de("distributionReference", each) for each in earlier),
        _de(
            "contentObject",
            _de("contentDescription", description),
            _de("incidentID", context.incident.id),
            _de("incidentDescription", context.incident.size_up.location.text),
            _de("xmlContent", _de("embeddedXMLContent", content)),
        ),
    )
