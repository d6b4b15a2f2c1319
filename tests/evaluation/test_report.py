import re
from html.parser import HTMLParser

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger.evaluation import charts
from spacy_hmm_tagger.evaluation.outcome import Outcome
from spacy_hmm_tagger.evaluation.report import commonest_errors, render_report
from spacy_hmm_tagger.evaluation.result import Evaluation, Result
from spacy_hmm_tagger.tagsets import PENN
from tests.evaluation.helpers import outcome


class Page(HTMLParser):
    def __init__(self, outcomes, name="model", **settings):
        super().__init__()
        self.elements, self.text = [], ""
        self.html = render_report(
            Evaluation(name, Result(name, outcomes, **settings), notes=[name])
        )
        self.feed(self.html)

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data

    @property
    def structure(self):
        return [(tag, sorted(attrs)) for tag, attrs in self.elements]


@pytest.mark.parametrize("text", ["<b>bold</b>", '" title="', "</title><i>", "&amp;", "{{ 1 }}"])
def test_words_tags_and_names_stay_text(text):
    def page(word):
        return Page([Outcome([word] * 3, [word, word, "~"], [word, "~", "~"])], name=word)

    assert page(text).structure == page("plain").structure
    assert page(text).text.count(text) == page("plain").text.count("plain")


def test_the_page_needs_no_other_file_and_its_links_lead_somewhere():
    page = Page([outcome("a/DT/DT fly/NN/VB")])
    links = {attrs["href"] for _, attrs in page.elements if "href" in attrs}
    assert "#error-1" in links
    assert links <= {f"#{attrs['id']}" for _, attrs in page.elements if "id" in attrs}
    assert not re.search(r"<script|<link|src=|url\(|@import|https?:", page.html)


def test_tags_are_explained():
    page = Page([outcome("a/DT/DT fly/NN/VB")])
    assert f"NN {PENN.tags['NN'].meaning}" in page.text
    assert f"VB {PENN.tags['VB'].meaning}" in page.text


def test_errors_come_commonest_first_with_their_context():
    texts = ["a/D/D fly/N/V hums/V/V", "to/T/T run/V/N", "the/D/D fly/N/V", "my/D/D walk/N/V"]
    first, second = commonest_errors(Result("model", [outcome(text) for text in texts]))
    assert (first.gold, first.predicted, first.count, second.count) == ("N", "V", 3, 1)
    assert first.words == [("fly", 2), ("walk", 1)]
    assert [(e.before, e.word, e.after) for e in first.examples] == [
        ("a", "fly", "hums"),
        ("my", "walk", ""),
    ]


def test_heat_map_has_gold_tags_in_rows():
    heat = charts.heat_map(Result("model", [outcome("x/A/B x/A/B x/B/B")]))
    assert heat.tags == ["A", "B"]
    assert [(cell.row, cell.column, cell.count) for cell in heat.cells] == [(0, 1, 2), (1, 1, 1)]


def test_a_thousand_tags_keep_the_worst_in_the_map_and_all_in_the_table():
    outcomes = [outcome(f"w/T{n}/T{n} w/T{n}/T{n * 7 % 1000}") for n in range(1000)]
    outcomes += [outcome("w/T999/T998")] * 5
    heat = charts.heat_map(Result("model", outcomes))
    assert {"T998", "T999"} <= set(heat.tags)
    assert (len(heat.tags), heat.left_out) == (charts.MOST_TAGS, 1000 - charts.MOST_TAGS)
    page = Page(outcomes)
    assert set(re.findall(r">(T\d+)</td>", page.html)) == {f"T{n}" for n in range(1000)}
    assert len(page.html) < 400_000


def test_a_perfect_result_with_a_flat_curve_is_drawn():
    scores = {"tag_acc": 1.0, "tag_acc_known": 1.0, "tag_acc_unknown": None}
    scores |= {"tag_acc_interval": None, "difference": 0.0, "p_value": 1.0}
    page = Page([outcome("a/A/A")], rule_curve=[{"rules": 0, **scores}, {"rules": 1, **scores}])
    assert "There are none." in page.text
    assert "All rules against none: +0.00 points, which may be chance" in page.text


def test_a_change_within_the_noise_looks_flat():
    curve = [
        {
            "rules": rules,
            "tag_acc": accuracy,
            "tag_acc_interval": (accuracy - 0.01, accuracy + 0.01),
        }
        for rules, accuracy in ((0, 0.950), (50, 0.951))
    ]
    chart = charts.line_chart(curve, "rules")
    first, last = (chart.y.place(y) for _, y in chart.points)
    assert last - first < 0.05
    assert [round(y, 1) for _, y in chart.band] == [94.0, 94.1, 96.1, 96.0]


@pytest.mark.parametrize(
    ("paths", "names"),
    [
        (
            ("/home/ann/model-de/", "../ud/de_gsd-ud-test.conllu"),
            ["model-de", "de_gsd-ud-test.conllu"],
        ),
        (("training/de/model-best", "corpus/de/test.spacy"), ["de/model-best", "test.spacy"]),
        (("/data/ann/x.txt", "/data/bo/x.txt"), ["ann/x.txt", "bo/x.txt"]),
        ((".", "standard input"), [".", "standard input"]),
    ],
)
def test_the_headline_has_short_names(paths, names):
    html = render_report(Evaluation(paths[1], Result(paths[0], [outcome("a/A/A")])))
    assert f"<h1>{names[0]} <span>on</span> {names[1]}</h1>" in html
    assert all(path in html for path in paths)


@given(st.lists(st.tuples(st.integers(0, 10**7), st.floats(0, 1)), min_size=1, max_size=5))
def test_every_point_lies_inside_the_chart(points):
    curve = [{"rules": x, "tag_acc": y, "tag_acc_interval": (y * y, y**0.5)} for x, y in points]
    chart = charts.line_chart(curve, "rules")
    for x, y in chart.points + chart.band:
        assert -1e-6 <= chart.x.place(x) <= 1 + 1e-6
        assert -1e-6 <= chart.y.place(y) <= 1 + 1e-6
    assert max(len(chart.x.ticks), len(chart.y.ticks)) <= 8


def test_long_tags_keep_what_tells_them_apart():
    tags = ["ART|Case=Nom|Definite=Def|Gender=Fem", "a" * 50 + "end", "NN"]
    assert charts.HeatMap(tags, [], 0, 1).labels == [
        "ART|Nom|Def|Fem",
        "a" * 15 + "…" + "a" * 11 + "end",
        "NN",
    ]
