import logging
import multiprocessing
import os
import signal
import subprocess
import sys
import time

import pytest
from closed_loop import example
from distributed import Client

from planner.workers import executor, run_all
from scenarios.errors import InputError
from scenarios.yaml_text import dump

# A worker imports this script as it starts, long before it is ready for work.
SLOW_TO_START = """
import os, pathlib, time
if __name__ == "__main__":
    from planner.cli.app import main
    main()
else:
    pathlib.Path("starting").touch()
    time.sleep(600)
"""


def test_ctrl_c_as_the_workers_start_gives_one_message_and_leaves_no_process(tmp_path):
    (tmp_path / "run.py").write_text(SLOW_TO_START)
    (tmp_path / "s.yaml").write_text(dump(example(replicates=2000)))
    command = [sys.executable, "run.py", "evaluate", "--workers", "2"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=-1, stderr=-1, text=True, start_new_session=True) as run:
        while not (tmp_path / "starting").exists():
            assert run.poll() is None
            time.sleep(0.01)
        os.killpg(run.pid, signal.SIGINT)  # as a terminal does
        # The pipes close only when every worker has ended.
        assert run.communicate(timeout=60) == ("", "Error: Stopped by Ctrl-C. No file was left half written.\n")
    assert run.returncode == 130
    assert not (tmp_path / "evaluation").exists()


def test_a_failure_does_not_wait_for_the_work_in_hand():
    before = set(multiprocessing.active_children())
    with pytest.raises(ValueError, match="non-negative"), executor(2) as pool:
        list(run_all(pool, time.sleep, [-1, 600, 600, 600, 600, 600]))
    assert set(multiprocessing.active_children()) <= before


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGINT], ids=["killed", "shut down"])
def test_a_scheduler_that_is_lost_midway_gives_one_message(cluster, ending, caplog):
    address, _ = cluster
    with Client(address, set_as_default=False) as client:
        scheduler = client.run_on_scheduler(os.getpid)
    logging.getLogger("distributed").addHandler(caplog.handler)
    try:
        with pytest.raises(InputError, match=f"scheduler at {address} was lost"), executor(scheduler=address) as pool:
            for _ in run_all(pool, time.sleep, [0, 600, 600]):
                os.kill(scheduler, ending)
    finally:
        logging.getLogger("distributed").removeHandler(caplog.handler)
    assert not caplog.text
