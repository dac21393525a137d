"""XML text as a stream of elements. Namespaces are ignored, and entities are refused."""

import re
from typing import Any
from xml.sax import ContentHandler, SAXParseException

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser

from preach_core.errors import GraphFormatError
from preach_core.formats.reader_io import BLOCK, Parsed, ReaderInput
from preach_core.formats.readers.xml.elements import XmlGraph
from preach_core.formats.readers.xml.gexf import Gexf
from preach_core.formats.readers.xml.graphml import GraphMl
from preach_core.support.text import shown

_BY_ROOT: dict[str, type[XmlGraph]] = {"graphml": GraphMl, "gexf": Gexf}
_OWN_DEFINITIONS = re.compile(r"<!(?:ENTITY|ATTLIST)|&(?!#|(?:amp|lt|gt|quot|apos);)\w+;")


def read_xml(file: ReaderInput) -> Parsed:
    # The text is decoded already, so what the declaration says of its encoding no longer holds.
    text = re.sub(r"\A\s*<\?xml[^>]*>", lambda found: "\n" * found[0].count("\n"), file.text)
    if (
        "<!DOCTYPE" in text
        and (found := _OWN_DEFINITIONS.search(text))
        and "<!DOCTYPE html" not in text[:200]
    ):
        raise _entity_error(text.count("\n", 0, found.start()) + 1)
    # A DOCTYPE may name a DTD. It is skipped, because the parser's feature for fetching it stays off.
    parser = DefusedExpatParser(forbid_external=False)
    handler = _Handler(file, parser)
    parser.setContentHandler(handler)
    try:
        for start in range(0, len(text) + 1, 4 * BLOCK):
            file.tick(start / (len(text) + 1))
            parser.feed(text[start : start + 4 * BLOCK])
        parser.close()
    except DefusedXmlException:
        raise _entity_error(parser.getLineNumber()) from None
    except SAXParseException as error:
        raise GraphFormatError(
            f"The XML is broken: {error.getMessage()}.",
            remedy="In a name, write & as &amp; and < as &lt;. If the file was cut short, fetch it again.",
            line=error.getLineNumber(),
        ) from None
    return handler.graph.finish()


def _entity_error(line: int) -> GraphFormatError:
    return GraphFormatError(
        "The file uses XML entities or defaults of its own, which are never expanded.",
        remedy="Write their text in place, and remove the DOCTYPE.",
        line=line,
    )


class _Handler(ContentHandler):
    """Hands all that is inside the root element to the format that the root names."""

    graph: XmlGraph

    def __init__(self, file: ReaderInput, parser: Any) -> None:
        super().__init__()
        self.file, self.line, self.depth = file, parser.getLineNumber, 0

    def startElement(self, name: str, attrs: Any) -> None:
        tag = name.rpartition(":")[2]
        self.depth += 1
        self.file.limits.check("depth", self.depth)
        if self.depth > 1:
            self.graph.start(tag, attrs)
        elif (root := tag.lower()) in _BY_ROOT:
            self.graph = _BY_ROOT[root](self.file, root, self.line)
        else:
            raise _root_error(root, self.line())

    def characters(self, content: str) -> None:
        self.graph.add_text(content)

    def endElement(self, name: str) -> None:
        self.depth -= 1
        self.graph.end()


def _root_error(root: str, line: int) -> GraphFormatError:
    if root == "html":
        kind, remedy = "a web page", "Download the raw file, not the page that shows it."
    else:
        kind, remedy = f"XML with the root {shown(root)}", "Export one of these."
    return GraphFormatError(f"The file is {kind}, not GraphML or GEXF.", remedy=remedy, line=line)
