"""The W3C's SPARQL 1.1 property-path cases, translated to our language and compared as sets."""

import os
import sys
import tempfile
import unittest
from pathlib import Path
from urllib.parse import unquote, urlparse

import rdflib
from rdflib import paths
from rdflib.collection import Collection
from rdflib.plugins.sparql import algebra, parser
from support.program import run_json

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
QT = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-query#")
# Named graphs, VALUES, and constants that are not in the graph.
LEFT_OUT = {"pp06", "pp07", "pp34", "pp35", "values_and_path", "zero_or_more_set_start",
            "zero_or_more_set_end", "zero_or_one_set_start", "zero_or_one_set_end"}


def local(uri):
    return Path(unquote(urlparse(uri).path))


def name(term):
    return term.n3().replace('"', "'")


def path_text(path):
    if isinstance(path, paths.SequencePath):
        return "(" + ".".join(map(path_text, path.args)) + ")"
    if isinstance(path, paths.AlternativePath):
        return "(" + "|".join(map(path_text, path.args)) + ")"
    if isinstance(path, paths.MulPath):
        return f"({path_text(path.path)}){path.mod}"
    if isinstance(path, paths.InvPath):
        return f"^({path_text(path.arg)})"
    if isinstance(path, paths.NegatedPath):
        return "!(" + "|".join(map(path_text, path.args)) + ")"
    return f'"{path}"'


def negated_sets_as_paths(text):
    """rdflib drops the IRI after ^ inside a negated set, so it is given the set alone."""
    before, mark, after = text.partition(" !")
    if not mark:
        return text, False
    members, rest = after.split(" ?", 1)
    return f"{before} ({members}) ?{rest}", True


def translate(text):
    """Returns our query, and the variables that it selects."""
    text, negated = negated_sets_as_paths(text) if "^" in text else (text, False)
    tree = algebra.translateQuery(parser.parseQuery(text)).algebra
    pattern = tree
    while pattern.name != "BGP":
        pattern = pattern.p
    (subject, path, target), = pattern.triples
    steps = ("!" if negated else "") + path_text(path)
    conditions = [f"{steps}.o in s"]
    selected = {}
    for term, variable in ((subject, "s"), (target, "o")):
        if not isinstance(term, rdflib.Variable):
            conditions.append(f'{variable} in page("{name(term)}")')
        elif term in tree.PV:
            selected[term] = variable
    return f"select {', '.join(selected.values()) or 's'} where {', '.join(conditions)}", selected


class PropertyPaths(unittest.TestCase):
    def test_every_case_in_the_manifest(self):
        manifest = rdflib.Graph().parse(FOLDER / "manifest.ttl")
        entries = Collection(manifest, next(manifest.objects(None, MF.entries)))
        cases = [entry for entry in entries if entry.split("#")[1] not in LEFT_OUT]
        self.assertEqual(len(cases), 24)
        for case in cases:
            action = manifest.value(case, MF.action)
            with self.subTest(case), tempfile.TemporaryDirectory() as scratch:
                self.check(*(local(uri) for uri in (manifest.value(action, QT.data),
                                                    manifest.value(action, QT.query),
                                                    manifest.value(case, MF.result))), scratch)

    def check(self, data, query, result, scratch):
        edges = "".join(f"{name(s)}\t{p}\t{name(o)}\n" for s, p, o in rdflib.Graph().parse(data))
        Path(scratch, "edges.tsv").write_text(edges)
        run_json("import", "edges.tsv", cwd=scratch)
        text, selected = translate(query.read_text())
        with result.open("rb") as file:
            answer = rdflib.query.Result.parse(file)
        for plan in ("auto", "naive", "prune", "two-phase", "extents", "index", "views"):
            rows = run_json("query", text, "--plan", plan, cwd=scratch)["rows"]
            if not selected:
                self.assertEqual(bool(rows), answer.askAnswer or bool(answer.bindings), text)
                continue
            expected = {tuple(name(row[term]) for term in selected) for row in answer.bindings}
            self.assertEqual(set(map(tuple, rows)), expected, text)


if __name__ == "__main__":
    if "SITEPATH_CONFORMANCE" not in os.environ:
        sys.exit(77)
    FOLDER = Path(os.environ["SITEPATH_CONFORMANCE"], "property-paths")
    unittest.main()
