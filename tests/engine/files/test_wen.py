from dataclasses import replace

import pytest

import dockplan
from dockplan import Dock, InputError, Order, Place, Stop, Truck
from support.days import SHARED, needs_shared

DATA = "2 20 5 21 50 8 2\r\n0 1000 2000 1000 2000 0\n1  4500 2000 -3000 2000 7\r\n2 0 0 9 9 3\n\n"
WINDOWS = "700 820 400 520\r\n710 830 410 530\n\n\n"


def load(folder, data=DATA, windows=WINDOWS, window_file="Day2_tw.txt", encoding="utf-8"):
    (folder / "Day2.txt").write_bytes(data.encode(encoding))
    (folder / window_file).write_bytes(windows.encode(encoding))
    return dockplan.load(folder / "Day2.txt")


@pytest.mark.parametrize("window_file", ["Day2_tw.txt", "Day2_twr.txt", "DAY2_TW.TXT"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_deliveries_come_first_in_both_files(tmp_path, window_file, encoding):
    day = load(tmp_path, window_file=window_file, encoding=encoding)
    assert day.dock == Dock("Dock", 300, 1260, 8, 2)
    assert day.trucks == (Truck("T1", 20, 50), Truck("T2", 20, 50))
    assert day.places[:3] == (Place("Dock", 1, 2), Place("S1", -3, 2), Place("C1", 4.5, 2))
    assert day.orders[0] == Order(
        "O1", 7, Stop("S1", 400, 520), Stop("C1", 700, 820), required=True
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"window_file": "other.txt"}, "needs its window file Day2_tw.txt"),
        ({"windows": "700 820 400 520"}, "Day2_tw.txt: has 1 lines of windows for 2 orders"),
        ({"data": DATA.replace("2000 7", "2000 x")}, 'line 3, quantity: "x" is not a number'),
        ({"data": DATA.replace("2000 7", "2000")}, "line 3: has 5 values; expected 6"),
        ({"data": DATA.replace("2 20 5", "3 20 5")}, "announces 3 orders"),
        ({"data": WINDOWS}, "open the data file instead"),
    ],
)
def test_faults_name_the_file_and_line(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, **change)


@needs_shared
def test_the_published_files_are_the_benchmark_days():
    days = sorted((SHARED / "bench" / "wen").glob("*.json"))
    for path in days:
        size, letter = int(path.stem[4:7]), path.stem[7]
        published = dockplan.load(SHARED / "data" / "wen" / f"Data{size}_{letter}.txt")
        assert replace(published, name=path.stem) == dockplan.load(path)
    assert days
