"""The broken fragments and assets of a folder, found with html5lib and tinycss2.

It shares nothing with sitepath. It judges by the files, as nginx would serve them, and leaves out
whatever lies on another host.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urldefrag, urljoin, urlsplit

import html5lib  # type: ignore[import]
import tinycss2  # type: ignore[import]

# The rule, the page or style sheet, and the target with its fragment, percent-decoded.
Fault = tuple[str, str, str]

LOADING_RELATIONS = {"stylesheet", "icon", "apple-touch-icon", "manifest", "preload"}
SOURCES = {"img": "src", "script": "src", "source": "src", "video": "src", "audio": "src",
           "track": "src", "embed": "src", "object": "data"}


def css_addresses(tokens: Any) -> Iterator[tuple[str, bool]]:
    """Each with whether it is imported."""
    is_import = False
    for token in tokens:
        if token.type == "url" or (token.type == "string" and is_import):
            yield token.value, is_import
        elif token.type == "function" and token.lower_name == "url":
            yield token.arguments[0].value, is_import
        elif token.type == "function" or token.type.endswith("block"):
            yield from css_addresses(getattr(token, "arguments", None) or
                                     getattr(token, "content", []))
        if token.type != "whitespace":
            is_import = token.type == "at-keyword" and token.lower_value == "import"


def loaded_by(element: Any) -> Iterator[tuple[str, bool]]:
    """Each address that the element loads, with whether it is a style sheet."""
    relations = set(element.get("rel", "").lower().split())
    if element.tag == "link" and relations & LOADING_RELATIONS:
        yield element.get("href", ""), "stylesheet" in relations
    if element.tag in SOURCES:
        yield element.get(SOURCES[element.tag], ""), False
    for candidate in re.split(r",\s+", element.get("srcset", "")):
        yield (candidate.split() or [""])[0], False
    for css in (element.get("style"), element.text if element.tag == "style" else None):
        yield from css_addresses(tinycss2.parse_component_value_list(css or ""))


class Truth:
    def __init__(self, folder: Path, origin: str) -> None:
        self.folder = folder
        self.origin = origin
        self.ids: dict[Path, set[str]] = {}
        self.links: list[tuple[str, str]] = []
        self.sheets: set[str] = set()
        self.faults: set[Fault] = set()

    def file_of(self, url: str) -> Path:
        file = self.folder / unquote(urlsplit(url).path).lstrip("/")
        return file / "index.html" if file.is_dir() else file

    def read_page(self, url: str) -> None:
        file = self.file_of(url)
        elements = list(html5lib.parse(file.read_bytes(), namespaceHTMLElements=False,
                                       default_encoding="utf-8").iter())
        self.ids[file] = {element.get("id") for element in elements} | {
            element.get("name") for element in elements if element.tag == "a"}
        for element in elements:
            if element.tag in ("a", "area") and "#" in element.get("href", ""):
                self.links.append((url, urljoin(url, element.get("href").strip())))
            for address, is_sheet in loaded_by(element):
                self.load(url, address, is_sheet)

    def load(self, holder: str, address: str, is_sheet: bool) -> None:
        url = urljoin(holder, address.strip())
        if not address or address.startswith("#") or not url.startswith(self.origin + "/"):
            return
        if not self.file_of(url).is_file():
            self.faults.add(("broken-asset", holder, unquote(url)))
        elif is_sheet and url not in self.sheets:
            self.sheets.add(url)
            tokens = tinycss2.parse_component_value_list(self.file_of(url).read_text())
            for inner, is_import in css_addresses(tokens):
                self.load(url, inner, is_import)

    def judge_fragments(self) -> None:
        for page, link in self.links:
            url, fragment = urldefrag(link)
            ids = self.ids.get(self.file_of(url)) if url.startswith(self.origin + "/") else None
            if ids is None or fragment.lower() in ("", "top") or fragment.startswith(("/", "!")):
                continue
            if fragment not in ids and unquote(fragment) not in ids:
                self.faults.add(("broken-fragment", page, unquote(link)))


def true_faults(folder: Path, origin: str, pages: list[str]) -> set[Fault]:
    truth = Truth(folder, origin)
    for page in pages:
        truth.read_page(page)
    truth.judge_fragments()
    return truth.faults
