"""A slow command shows that it is working, and leaves nothing of that on the screen."""

import shlex
import sys

import pytest
from terminal import final_screen, shown_on_a_terminal

COMMAND = [sys.executable, "-m", "chemtrees"]
# The first member is finished only once the test has seen the line, so the line cannot come at its end.
WAITING = """
import pathlib, time
import chemtrees, networkx

def wait():
    for _ in range(600):
        if pathlib.Path("seen").exists():
            return
        time.sleep(0.1)
    raise TimeoutError

def path(n):
    wait()
    if n == 2:
        print("[/building]", n)
    return networkx.path_graph(n)

def wiener(mol):
    wait()
    return chemtrees.wiener_index(mol)
"""


def screen_of(tmp_path, arguments, sign):
    (tmp_path / "slow.py").write_text(WAITING)

    def watch(shown):
        if sign in shown:
            (tmp_path / "seen").touch()

    shown = shown_on_a_terminal(["bash", "-c", f"{shlex.join(COMMAND)} {arguments}"], watch, cwd=tmp_path)
    assert sign in shown
    return final_screen(shown)


@pytest.mark.parametrize("pipe", ["", "| cat"])
def test_a_step_with_nothing_to_count_shows_its_time(tmp_path, pipe):
    assert screen_of(tmp_path, f"index slow.py:path 4 --python {pipe}", "0:00:0") == ["10"]


def test_a_count_shows_before_its_first_item_is_done(tmp_path):
    screen = screen_of(tmp_path, "formula slow.py:path --python", "members: ")
    assert screen[:2] == ["[/building] 2", "index:               wiener"]


def test_a_message_stands_on_its_own_line_and_results_go_to_their_file(tmp_path):
    screen = screen_of(tmp_path, "compare slow.py:path 3,4 --python --max-atoms 3 -o rows.csv", "orders")
    assert screen == ["1 skipped: RDKit's matrix takes cubic time, so it stops at --max-atoms 3"]
    assert (tmp_path / "rows.csv").read_text().endswith("path,4,4,true,10,,,skipped\n")


def test_a_slow_case_of_the_suite_is_named(tmp_path):
    screen = screen_of(tmp_path, "validate slow.py:wiener --quick | tail -n 1", "case 1 of ")
    assert screen == ["OK"]


def test_a_quick_command_does_not_import_rich():
    shown = shown_on_a_terminal([sys.executable, "-X", "importtime", "-m", "chemtrees", "--help"])
    assert "chemtrees._cli.status_line" in shown
    assert " rich" not in shown


def test_a_pipe_gets_only_the_results_and_may_close_early():
    command = f"{shlex.join(COMMAND)} isomers 22 | head -n 2"
    screen = final_screen(shown_on_a_terminal(["bash", "-c", command]))
    assert len(screen) == 2
    assert all(line.count("C") == 22 for line in screen)
