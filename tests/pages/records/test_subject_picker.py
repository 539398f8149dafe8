"""The picker's script, with the names that the entry form gives it."""

import json
from importlib.resources import files

from tests.outside import ROOT, run
from tests.pages.forms import texts

NODE = str(files("playwright") / "driver" / "node")
# Tom Select's own score is stood in for by "the option's text has what was typed".
RANKING = """
const { names, options, queries } = JSON.parse((await import("node:fs")).readFileSync(0));
const scored = byEverydayName(names);
console.log(JSON.stringify(queries.map((typed) => {
  const score = scored(typed, options, ({ text }) => Number(text.toLowerCase().includes(typed.toLowerCase())));
  return options.filter(score).sort((a, b) => score(b) - score(a)).map(({ value }) => value).join(" ");
})));
"""
FOUND = {
    "Jura": "340",
    "bwl": "330 650",
    "Germanistik": "430 830",
    "Paedagogik": "370",
    "Maschinenb": "620",
    "polit": "320",
    "Xyzzy": "",
}


def test_the_entry_form_has_the_everyday_names_of_the_subjects(cast, client_for):
    (names,) = texts(client_for(cast.owner).get("/tool/resources/new/"), "//script[@id='subject-names']")
    assert {"Jura", "Law"} <= set(json.loads(names)["340"])


def test_typing_an_everyday_name_finds_its_subject(cast, client_for):
    page = client_for(cast.owner).get("/tool/resources/new/")
    (names,) = texts(page, "//script[@id='subject-names']")
    options = [{"value": text[:3], "text": text} for text in texts(page, "//select[@name='subjects']/option")]
    given = json.dumps({"names": json.loads(names), "options": options, "queries": list(FOUND)})
    script = (ROOT / "static/pages/concordances/subject_names.js").read_text() + RANKING
    found = json.loads(run(NODE, "--input-type=module", "-e", script, stdin=given.encode()))
    assert dict(zip(FOUND, found, strict=True)) == FOUND
