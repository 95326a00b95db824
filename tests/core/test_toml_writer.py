import tomllib

from hypothesis import example, given
from hypothesis import strategies as st

from cardsim._core.study.plain import plain_toml, plain_value
from cardsim._core.study.schema import Items, Key, Table
from cardsim._core.study.writer import study_text

ROW = Table({"at_ft": Key(float, "where"), "kind": Key(int, "what", words={"a": 1, "b": 2})})
RUN = Table({"title": Key(str, "its name"), "rows": Items(ROW, "a row each"), "more": ROW})
SCHEMA = Table({"seeds": Items(Key(int, ""), "the seeds"), "runs": Items(RUN, "one run")})


def test_a_study_explains_each_key_once():
    run = {"title": "T", "rows": [{"at_ft": 1.5, "kind": 2}, {"at_ft": 3.0}]}
    text = study_text(
        {"seeds": [1, None], "runs": [run | {"more": {"at_ft": -0.0}}, {}, run]}, SCHEMA
    )
    rows = 'rows = [\n    { at_ft = 1.5, kind = "b" },\n    { at_ft = 3 },\n]\n'
    assert text == (
        'seeds = [1, ""]                   # the seeds\n'
        "\n# one run\n[[runs]]\n"
        'title = "T"                       # its name\n'
        f'# a row each\n#   at_ft: where\n#   kind: what ("a", "b")\n{rows}'
        "\n[runs.more]\n"
        "at_ft = -0.0                      # where\n"
        "\n[[runs]]\n"
        f'\n[[runs]]\ntitle = "T"\n{rows}'
    )


@given(st.text())
@example('"\\\x1b\x7f\x85\u2028\n# \xe9')
def test_any_text_is_read_back(text):
    values = {text: [{text: text}]}
    assert tomllib.loads(plain_toml(values)) == values and plain_value(values).isprintable()
    study = {"runs": [{"title": text}]}
    assert tomllib.loads(study_text(study, SCHEMA)) == study
