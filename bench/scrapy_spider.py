"""The crawl as Scrapy's users would write it: every page, with its title and its links."""

from collections.abc import Iterator
from typing import Any

from scrapy import Spider  # type: ignore
from scrapy.linkextractors import LinkExtractor  # type: ignore


class SiteSpider(Spider):  # type: ignore
    name = "site"
    custom_settings = {"CONCURRENT_REQUESTS_PER_DOMAIN": 8, "LOG_LEVEL": "ERROR",
                       "TELNETCONSOLE_ENABLED": False}

    def __init__(self, start: str) -> None:
        super().__init__(start_urls=[start])
        self.extractor = LinkExtractor()

    def parse(self, response: Any) -> Iterator[Any]:
        links = self.extractor.extract_links(response)
        yield {"url": response.url, "title": response.css("title::text").get(),
               "links": [[link.url, link.text] for link in links]}
        folder = self.start_urls[0].removesuffix("index.html")
        for url in {link.url.partition("#")[0] for link in links}:
            if url.startswith(folder):
                yield response.follow(url)
