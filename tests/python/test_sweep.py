"""Sweeps, on a real scheduler with two worker processes."""

import subprocess
import sys
import threading
import time
from pathlib import Path

import pandas as pd
import pytest
import tonotope
from distributed import Client, LocalCluster
from program import SPEECH


def sweep(folder, **options):
    files = sorted(Path("in").iterdir())
    return tonotope.sweep(
        files,
        ["ace", "hsse"],
        {"maxima": [4, 8]},
        folder=folder,
        outputs={"magnitudes": "npy"},
        after={"envelopes": lambda x: 2 * x},  # so that code must reach the workers too
        **options,
    )


def results(folder):
    return {
        str(p.relative_to(folder)): p.read_bytes() for p in Path(folder).rglob("*") if p.is_file()
    }


def test_killing_a_worker_loses_and_doubles_nothing():
    Path("in").mkdir()
    for i in range(8):
        Path(f"in/{i}.wav").symlink_to(SPEECH)
    Path("in/=bad.wav").write_text("not sound")
    local = sweep("local")
    assert len(results("local")) == 8 * 4 + 1
    assert local.error.notna().sum() == 4
    assert not local.duplicated(["file", "graph", "maxima", "measure"]).any()
    assert "'=bad.wav" in Path("local/measures.csv").read_text()
    strength = local[local.measure == "vector strength"].groupby("graph").value.mean()
    assert strength["hsse"] > 2 * strength["ace"]

    with (
        LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
        command += ["--no-nanny", "--no-dashboard", "--nthreads=1", "--host=127.0.0.1"]
        command += ["--dashboard-address=127.0.0.1:0"]  # its HTTP server starts all the same
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        done_at_kill = []

        def kill_midway():
            while (done := len(list(Path("cluster").rglob("*.npy")))) < 6:
                time.sleep(0.005)
            workers[0].kill()
            done_at_kill.append(done)

        try:
            client.wait_for_workers(2, timeout=120)
            threading.Thread(target=kill_midway, daemon=True).start()
            table = sweep("cluster", client=client)
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert done_at_kill[0] < 32
    pd.testing.assert_frame_equal(table, local)
    assert results("cluster") == results("local")


def test_a_bad_grid_is_refused_before_any_work():
    with pytest.raises(tonotope.Error, match="maxima: expected at most"):
        tonotope.sweep([SPEECH], ["ace"], {"maxima": [4, 40]}, folder="out")
    with pytest.raises(tonotope.Error, match="would share"):
        tonotope.sweep([SPEECH, SPEECH], ["ace"], folder="out")
    assert not Path("out").exists()


def test_a_sweep_does_not_take_its_own_results_for_inputs():
    Path("sounds").mkdir()
    Path("sounds/a.wav").write_bytes(SPEECH.read_bytes())
    for _ in range(2):
        options = {"folder": "sounds/out", "outputs": {"sound": "wav"}}
        assert set(tonotope.sweep("sounds", "channel-vocoder", **options)["file"]) == {"a.wav"}
