from pathlib import Path

import pytest

from dockplan.files.tuned import TunedSettings, read_tuned, write_tuned
from dockplan.model.errors import InputError
from dockplan.search.parameters import build_parameters
from dockplan.solving.registry import method_named

FIXTURES = Path(__file__).parents[2] / "fixtures"
HEAD = '{"format": "dockplan-tuned", "version": 1, "method": "sa", '


@pytest.mark.parametrize("method", ["lns", "ga-mvns"])
def test_a_file_of_version_1_still_sets_its_method(method):
    tuned = read_tuned(FIXTURES / f"tuned-{method}-v1.json")
    built = build_parameters(method_named(tuned.method).parameters, tuned.parameters)
    assert tuned.method == method and tuned.parameters
    assert all(getattr(built, name) == value for name, value in tuned.parameters.items())


def test_it_reads_back_the_same(tmp_path):
    tuned = TunedSettings("sa", {"a": 3, "b": 0.25})
    write_tuned(tmp_path / "t.json", tuned, {"note": "æ"})
    assert read_tuned(tmp_path / "t.json") == tuned


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEAD, "not a whole JSON"),
        pytest.param("[" * 100_000, "not a whole JSON", id="deep"),
        ('{"format": "dockplan-plan"}', "not tuned settings"),
        ('{"format": "dockplan-tuned", "version": 2}', "version 2"),
        (HEAD + '"parameters": [1]}', "parameters"),
        (HEAD + '"parameters": {"a": NaN}}', "parameters.a"),
        (HEAD + '"parameters": {"a": true}}', "parameters.a"),
    ],
)
def test_a_bad_file_is_refused_by_name(tmp_path, text, words):
    (tmp_path / "t.json").write_text(text)
    with pytest.raises(InputError, match=rf"t\.json.*{words}"):
        read_tuned(tmp_path / "t.json")
