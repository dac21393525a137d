"""`preach explore`: check what can be checked, then hand this process to Streamlit."""

import os
import socket
import tempfile
from pathlib import Path

from explorer.commands.inputs import ReadOptions
from explorer.commands.terminal import progress_bar, source_of
from explorer.files import index_of, open_file
from preach_core.errors import InputError
from preach_core.support.arguments import expanded

APP = Path(__file__).resolve().parent.parent / "app.py"


def explore(
    file: str | None, options: ReadOptions, port: int | None, address: str | None, browser: bool
) -> None:
    if file is None and options != ReadOptions():
        raise InputError("The options for reading need a FILE to read.")
    if port or address:
        _check_free(address or "localhost", port or 0)
    settings = {
        "port": port,
        "address": address or None,
        "headless": None if browser else "true",
    }
    flags = [f"--server.{name}={value}" for name, value in settings.items() if value is not None]
    with tempfile.TemporaryDirectory(prefix="preach-") as folder:
        handed = [] if file is None else ["--", str(_for_the_app(file, options, Path(folder)))]
        _run_streamlit(["run", str(APP), *flags, *handed])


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


def _run_streamlit(arguments: list[str]) -> None:
    from streamlit.web.cli import main

    main(arguments, prog_name="streamlit", standalone_mode=False)
