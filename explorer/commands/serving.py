"""`preach explore`: check what can be checked, then hand this process to Streamlit."""

import os
import shutil
import signal
import socket
import tempfile
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from explorer.commands.inputs import ReadOptions
from explorer.commands.terminal import progress_bar, source_of
from explorer.files import index_of, open_file
from explorer.hosting import machine
from preach_core.errors import InputError
from preach_core.support.arguments import expanded

APP = Path(__file__).resolve().parent.parent / "app.py"


def explore(
    file: str | None,
    options: ReadOptions,
    port: int | None,
    address: str | None,
    browser: bool,
    memory: str | None = None,
) -> None:
    if file is None and options != ReadOptions():
        raise InputError("The options for reading need a FILE to read.")
    if memory is not None:
        machine.parse_size(memory, "--memory")
        os.environ[machine.VARIABLE] = memory
    machine.allowed()  # A fault in the variable should end the command, not greet the first visitor.
    if port or address:
        default = os.environ.get("STREAMLIT_SERVER_ADDRESS") or _settings().get("server_address")
        _check_free(address or str(default), port or 0)
    settings = {
        "port": port,
        "address": address or None,
        "headless": None if browser else "true",
    }
    flags = [f"--server.{name}={value}" for name, value in settings.items() if value is not None]
    with tempfile.TemporaryDirectory(prefix="preach-") as folder:
        handed = [] if file is None else ["--", str(_for_the_app(file, options, Path(folder)))]
        with _ctrl_c_ends_at_once(folder):
            _run_streamlit(["run", str(APP), *flags, *handed])


@contextmanager
def _ctrl_c_ends_at_once(folder: str) -> Iterator[None]:
    """Streamlit takes Ctrl-C over once it serves. Until then, it would log a KeyboardInterrupt as a crash."""

    def leave(number: int, _frame: object) -> None:
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(128 + number)

    before = signal.signal(signal.SIGINT, leave)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _for_the_app(file: str, options: ReadOptions, folder: Path) -> Path:
    """A path that the app can open without options: FILE itself, or else a saved index of it."""
    path = expanded(file)
    as_it_is = file != "-" and path.is_file() and options == ReadOptions()
    with progress_bar() as progress:
        opened = open_file(source_of(file), progress=progress, **options.for_reader())
        if opened.graph.n_nodes == 0:
            raise InputError("The graph has no nodes, so there is nothing to show.")
        if as_it_is:
            return path.absolute()
        saved = folder / ("standard input" if file == "-" else path.name)
        index_of(opened, progress=progress, **options.for_builder()).save(saved)
    return saved


def _check_free(address: str, port: int) -> None:
    try:
        family = socket.AF_INET6 if ":" in address else socket.AF_INET
        socket.create_server((address, port), family=family).close()
    except (OSError, TypeError, UnicodeError) as error:
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else "Unknown address"
        place = f"{address!r}, port {port}" if port else repr(address)
        raise InputError(f"Cannot listen on {place}: {cause}. Choose another --port or --address.") from None


def _settings() -> dict[str, Any]:
    """The settings that come with the app, each with the value that the host's own files give it, if any."""
    bundled = _settings_in(APP.parent)
    hosts = _settings_in(Path.home()) | _settings_in(Path.cwd())
    settings = {name: hosts.get(name, value) for name, value in bundled.items()}
    # Some of Streamlit's flags are texts that take "false" but not "False".
    return settings | {
        name: str(value).lower() for name, value in settings.items() if isinstance(value, bool)
    }


def _settings_in(folder: Path) -> dict[str, Any]:
    """A folder's Streamlit settings, under the names of Streamlit's own parameters, such as `server_port`."""

    def flat(table: dict[str, Any], prefix: str = "") -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name, value in table.items():
            found |= flat(value, f"{prefix}{name}_") if isinstance(value, dict) else {prefix + name: value}
        return found

    file = folder / ".streamlit" / "config.toml"
    try:
        return flat(tomllib.loads(file.read_text(encoding="utf-8"))) if file.is_file() else {}
    except ValueError as error:
        raise InputError(f"The settings in {file} cannot be read: {error}.") from None


def _run_streamlit(arguments: list[str]) -> None:
    from click import ClickException
    from streamlit.web.cli import main

    # As defaults of Streamlit's flags, the settings beat every file, and yield to flags and to the environment.
    try:
        with main.make_context("streamlit", arguments, default_map={"run": _settings()}) as context:
            main.invoke(context)
    except ClickException as error:
        raise InputError(f"Streamlit refuses a setting. {error.format_message()}") from None
