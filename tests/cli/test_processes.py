"""Limits and signals, on real processes."""

import json
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

# The bounded search never ends on this: it has only infinite models.
ENDLESS = ["check", "infinite.dl", "--engine", "sat", "--max-size", "100000", "--json"]


def start(corpora, *argv):
    command = [sys.executable, "-m", "reducers", *argv]
    return subprocess.Popen(command, cwd=corpora, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def eventually(condition):
    for _ in range(3000):
        if found := condition():
            return found
        time.sleep(0.01)
    raise AssertionError("it never happened")


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_the_time_limit_gives_unknown(corpora):
    process = start(corpora, *ENDLESS, "--timeout", "0.5")
    out, _ = process.communicate(timeout=30)
    assert (process.returncode, json.loads(out)["answer"]) == (3, "unknown")


def test_the_time_limit_covers_loading(corpora, tmp_path):
    os.mkfifo(tmp_path / "never-written.dl")
    process = start(corpora, "check", str(tmp_path / "never-written.dl"), "--timeout", "0.1", "--json")
    out, _ = process.communicate(timeout=30)
    assert (process.returncode, json.loads(out)["reason"]) == (3, "the time limit was reached")


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_no_process_behind(corpora, sent):
    process = start(corpora, *ENDLESS)
    children = eventually(psutil.Process(process.pid).children)
    process.send_signal(sent)
    out, err = process.communicate(timeout=30)
    eventually(lambda: all(map(is_gone, children)))
    assert process.returncode in (130, -signal.SIGKILL)
    assert out == ""
    assert "Traceback" not in err


def test_a_solver_process_that_dies_is_reported(corpora):
    process = start(corpora, *ENDLESS)
    eventually(psutil.Process(process.pid).children)[0].kill()
    out, _ = process.communicate(timeout=30)
    assert process.returncode == 3
    assert "killed by SIGKILL" in json.loads(out)["reason"]


def test_the_memory_limit_gives_unknown(corpora, tmp_path):
    (tmp_path / "big.dl").write_text("⊤ ⊑ = 400 r.⊤", encoding="utf-8")
    limits = ["--memory", "120", "--max-ground", "10000000000"]
    process = start(corpora, "check", str(tmp_path / "big.dl"), "--engine", "sat", "--json", *limits)
    out, _ = process.communicate(timeout=60)
    assert process.returncode == 3
    assert "memory" in json.loads(out)["reason"]


def test_help_imports_no_logic_and_no_solver():
    script = "import sys; from reducers.cli.main import main; main(['--help']); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split()
    assert "reducers.cli.main" in loaded
    assert not {"reducers.logic", "pysat", "z3", "clingo", "lxml"} & set(loaded)
