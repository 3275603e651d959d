"""Reading an extract in each form, its cache, and files that are none."""

import gzip
import shutil

import osmium
import pytest

from dockplan import InputError
from dockplan.maps import extract as extracts
from dockplan.maps.extract import cache_folder, open_extract
from dockplan.maps.watch import Watch
from dockplan.model.errors import StoppedEarlyError
from support.maps import Drawing, two_towns


@pytest.fixture(autouse=True)
def nothing_open(monkeypatch):
    monkeypatch.setattr(extracts, "_open", {})


@pytest.fixture
def forms(tmp_path):
    plain = two_towns().saved(tmp_path, "Grüße.osm")
    (tmp_path / "map.osm.gz").write_bytes(gzip.compress(plain.read_bytes()))
    with osmium.SimpleWriter(str(tmp_path / "map.osm.pbf")) as writer:
        for thing in osmium.FileProcessor(str(tmp_path / "map.osm.gz")):
            writer.add(thing)
    return {"xml": plain, "gz": tmp_path / "map.osm.gz", "pbf": tmp_path / "map.osm.pbf"}


def steps_of(file):
    extracts._open.clear()
    steps = []
    open_extract(str(file), Watch(lambda share, _: steps.append(share)))
    return steps


@pytest.mark.parametrize("form", ["xml", "gz", "pbf"])
def test_every_form_gives_the_same_roads(forms, form):
    assert open_extract(str(forms[form])).network.km.sum() == pytest.approx(8, abs=0.01)


@pytest.mark.parametrize("form", ["xml", "gz", "pbf"])
def test_a_file_that_is_cut_off_is_refused_by_name(forms, form):
    forms[form].write_bytes(forms[form].read_bytes()[:-30])
    with pytest.raises(InputError, match=f"{forms[form].name}.*cut off"):
        open_extract(str(forms[form]))


@pytest.mark.parametrize("content", [b"", b"<html>Not found</html>", b"PK\x03\x04", b"a,b\n1,2\n"])
def test_a_wrong_file_is_refused_by_name(tmp_path, content):
    (tmp_path / "map.osm.pbf").write_bytes(content)
    with pytest.raises(InputError, match=r"map\.osm\.pbf: "):
        open_extract(str(tmp_path / "map.osm.pbf"))


def test_a_map_of_footpaths_is_refused(tmp_path):
    file = Drawing(a=(0, 0), b=(1, 0)).way("ab", "footway").saved(tmp_path)
    with pytest.raises(InputError, match="no road that a truck can use"):
        open_extract(str(file))


def test_it_is_prepared_once_and_again_when_the_cache_is_lost_or_damaged(forms):
    first = steps_of(forms["pbf"])
    assert first == sorted(first) != []
    assert steps_of(forms["pbf"]) == []
    next(cache_folder().glob("*.npz")).write_bytes(b"PK damaged")
    assert steps_of(forms["pbf"]) != []
    shutil.rmtree(cache_folder())
    assert steps_of(forms["pbf"]) != []


def test_the_stick_that_brought_it_can_be_taken_out(forms):
    steps_of(forms["pbf"])
    forms["pbf"].unlink()
    assert steps_of(forms["pbf"]) == []


def test_stop_leaves_nothing_behind(forms):
    with pytest.raises(StoppedEarlyError):
        open_extract(str(forms["pbf"]), Watch(stop=lambda: True))
    assert not list(cache_folder().glob("*"))
