import subprocess
import sys

import psutil
import pytest

from explorer.hosting import machine
from preach_core.errors import InputError


@pytest.mark.parametrize(
    ("text", "size"),
    [("2GB", 2 * 10**9), (" 1500 mb ", 15 * 10**8), ("1.5GiB", 3 * 2**29), ("4g", 4 * 10**9), ("1T", 10**12)],
)
def test_sizes_are_read_as_people_write_them(text, size):
    assert machine.parse_size(text, "--memory") == size


@pytest.mark.parametrize("text", ["2", "2000000000", "-2GB", "2,5GB", "much", "1e9", "100MB", "٢GB"])
def test_a_bad_size_is_refused_with_the_name_of_its_setting(text, monkeypatch):
    monkeypatch.setenv("PREACH_MEMORY", text)
    with pytest.raises(InputError, match=r"^PREACH_MEMORY must be"):
        machine.allowed()


def test_the_default_is_three_quarters_of_the_machine_or_container(monkeypatch):
    monkeypatch.delenv("PREACH_MEMORY", raising=False)
    monkeypatch.setattr(machine, "container_limits", lambda root: [2**63])
    assert machine.allowed() == psutil.virtual_memory().total * 3 // 4
    monkeypatch.setattr(machine, "container_limits", lambda root: [2**63, 10**9])
    assert machine.allowed() == 750 * 10**6
    monkeypatch.setenv("PREACH_MEMORY", "3GB")
    assert machine.allowed() == 3 * 10**9


@pytest.mark.parametrize(
    ("groups", "files", "limits"),
    [
        ("0::/", {"memory.max": "1000\n"}, [1000]),
        ("0::/", {"memory.max": "max\n"}, []),
        ("0::/pod/app", {"pod/app/memory.max": "max", "pod/memory.max": "2000"}, [2000]),
        ("5:cpu:/a\n4:memory:/docker/abc", {"memory/memory.limit_in_bytes": "3000"}, [3000]),
        (None, {}, []),
    ],
)
def test_a_container_s_limit_is_found_in_both_versions_of_control_groups(tmp_path, groups, files, limits):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert list(machine.container_limits(tmp_path)) == limits


def test_the_memory_of_a_child_process_counts():
    program = "held = b'x' * 200_000_000; print(flush=True); input()"
    before = machine.in_use()
    with subprocess.Popen(
        [sys.executable, "-c", program], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as child:
        child.stdout.readline()
        during = machine.in_use()
        child.communicate(b"\n")
    assert (during - before > 150 * 10**6, child.returncode) == (True, 0)
