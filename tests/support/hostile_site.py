"""A crawled folder whose every text tries to be something else."""

from html import escape
from pathlib import Path

from support.program import run

MARKUP = "<img src=x onerror=\"document.title='owned'\"><b id=injected>"
QUOTES = "say \"hi\" \\N \\\" ]; ]]> &amp; 'é' 日本"
FORMULA = "=HYPERLINK(\"x\")"
CONTROL = "\x1b]0;owned\x07\x1b[2J"
TEXTS = [MARKUP, QUOTES, FORMULA, CONTROL]


def crawl(folder):
    site = Path(folder, "site")
    (site / "guide").mkdir(parents=True)
    links = "".join(f"<a href='guide/{i}.html'>{escape(text)}</a>" for i, text in enumerate(TEXTS))
    (site / "index.html").write_text(
        f"<meta charset=utf-8><title>Home</title>{links}<a href='javascript:alert(1)'>Run</a>"
        "<a href='odd|name^{x}.html?a=`b`\\'>Odd</a>")
    for i, text in enumerate(TEXTS):
        (site / f"guide/{i}.html").write_text(
            f"<meta charset=utf-8><title>{escape(text)}</title><p>tomato {escape(text)}"
            f"<a href=../missing.html>{escape(text)}</a><a href=0.html>First</a>")
    run("crawl", "site", cwd=folder)
