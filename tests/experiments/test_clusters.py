"""Runs that are spread over processes, and killed. Every server is started here, on loopback."""

import json
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from reducers import bench, fuzz, generate_suite
from reducers.experiments.bench.store import read_results

pytestmark = pytest.mark.slow


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture
def cluster(tmp_path):
    """The address of a scheduler, and its two workers."""
    distributed = pytest.importorskip("distributed")
    started, announcement = [], tmp_path / "scheduler.json"

    def start(role, *arguments):
        home = tmp_path / f"{role}{len(started)}"
        home.mkdir()
        command = [
            sys.executable,
            "-m",
            f"distributed.cli.dask_{role}",
            "--host",
            "127.0.0.1",
            "--no-dashboard",
        ]
        command += ["--dashboard-address", "127.0.0.1:0", *arguments]
        started.append(psutil.Popen(command, cwd=home, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0", "--scheduler-file", str(announcement))
        wait_for(lambda: announcement.exists() and announcement.read_text().endswith("}"))
        address = json.loads(announcement.read_text())["address"]
        start("worker", address, "--nthreads", "1", "--no-nanny")
        start("worker", address, "--nthreads", "1")
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, started[1:]
    finally:
        for process in started:
            with suppress(psutil.NoSuchProcess):
                for each in [*process.children(recursive=True), process]:
                    with suppress(psutil.NoSuchProcess):
                        each.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker(cluster, describe, tmp_path):
    address, (victim, _) = cluster
    suite, path = generate_suite("colouring:1,2,3,4,5,6", tmp_path), tmp_path / "results.jsonl"
    # The peer kills the worker that runs it, if that is the victim, so a job is always lost with it.
    peers = describe(f"sleep 0.2; [ $PPID = {victim.pid} ] && kill -KILL {victim.pid}; echo consistent")
    results = bench(
        suite, engines=(), against="fake", peers_file=peers, results=path, scheduler=address
    ).results
    assert victim.wait(60) == -9
    assert [each["status"] for each in results] == ["yes"] * 6
    assert sorted(each.case for each in read_results(path)) == [f"colouring-{n}" for n in range(1, 7)]

    def hide(*_):
        (suite / "colouring-4.ofn").unlink(missing_ok=True)

    ours = bench(
        suite, only="4", engines="lazy,tableau", timeout=60, scheduler=address, progress=hide
    ).results
    assert [each["status"] for each in ours] == ["no", "no"]

    options = {"logic": "ALC", "cases": 6, "case_timeout": 60, "peers_file": describe("echo consistent")}
    far, near = fuzz("fake", scheduler=address, **options), fuzz("fake", **options)
    assert (far.cases, far.counts, len(far.findings)) == (6, near.counts, 1)


def test_a_killed_run_loses_and_repeats_nothing(describe, tmp_path):
    suite, path = generate_suite("colouring:1,2,3,4,5,6,7,8", tmp_path), tmp_path / "results.jsonl"
    peers = describe("sleep 0.3; echo consistent")
    command = [sys.executable, "-m", "reducers", "bench", suite, "--engines", "", "--against", "fake"]
    command += ["--peers", peers, "--results", path, "--jobs", "2"]
    with psutil.Popen(list(map(str, command)), stderr=subprocess.DEVNULL) as run:
        wait_for(lambda: path.exists() and len(read_results(path)) >= 2)
        run.kill()
    before = read_results(path)
    assert len(before) < 8
    assert subprocess.run(command, capture_output=True).returncode == 0
    after = read_results(path)
    assert after[: len(before)] == before
    assert sorted(each.case for each in after) == [f"colouring-{n}" for n in range(1, 9)]
