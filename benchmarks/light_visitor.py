"""A visitor without a browser, and a server of the app for it to visit.

The visitor speaks Streamlit's protocol over the WebSocket, so the server does all that it does for a tab, but
nothing is drawn. Fifty of them leave the machine to the server, which fifty browsers would not.
"""

import contextlib
import http.client
import http.cookies
import os
import socket
import subprocess
import sys
import time
import urllib.parse
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import connect
from websockets.typing import Subprotocol

from explorer.hosting import machine
from explorer.ui.routes import HOME
from tests.browser.driver import ROOT, free_port, running

_LOOPBACK = "127.0.0.1"
_PATIENCE_SECONDS = 300


@dataclass
class Server:
    port: int
    pid: int
    log: Path

    def memory(self) -> int:
        return machine.in_use(self.pid)

    def processor_seconds(self) -> float:
        """With those of its ended child processes."""
        return sum(psutil.Process(self.pid).cpu_times()[:4])

    def tracebacks(self) -> int:
        return self.log.read_text(errors="replace").count("Traceback (most recent call last)")


@contextlib.contextmanager
def serve(memory: str, folder: Path, **environment: str) -> Iterator[Server]:
    """A fresh `preach explore --memory …` on this machine's loopback. Its log goes into `folder`."""
    port, log, pid_file = free_port(), folder / "server.log", folder / "server.pid"
    program = f"import os, explorer.__main__ as app; open({str(pid_file)!r}, 'w').write(str(os.getpid())); app.main()"
    flags = [f"--port={port}", f"--address={_LOOPBACK}", f"--memory={memory}", "--no-browser"]
    with (
        log.open("w") as output,
        running(
            [sys.executable, "-c", program, "explore", *flags],
            f"http://{_LOOPBACK}:{port}/_stcore/health",
            cwd=ROOT,
            env=os.environ | environment,
            stdout=output,
            stderr=subprocess.STDOUT,
        ),
    ):
        yield Server(port, int(pid_file.read_text()), log)


class LightVisitor:
    """One tab. `elements` holds what its page shows now. Use it in a `with` block, whose end closes the tab."""

    def __init__(self, server: Server) -> None:
        self.elements: dict[tuple[int, ...], Any] = {}
        self.crashes = 0
        """How often a page has shown Streamlit's box for an uncaught error."""
        self._port, self._session, self._page, self._query = server.port, "", "", ""
        self._page_hash = ""
        self._polls: dict[str, float] = {}
        cookies = http.cookies.SimpleCookie(self._request("GET", "/_stcore/health").getheader("Set-Cookie"))
        token = cookies["_streamlit_xsrf"].value
        self._headers = {"Cookie": f"_streamlit_xsrf={token}", "X-Xsrftoken": token}
        self._open = contextlib.ExitStack()
        self.reconnect()

    def __enter__(self) -> "LightVisitor":
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()

    def close(self) -> None:
        self._open.close()

    def reconnect(self) -> None:
        """Connect, and ask for the session of the last connection if there was one."""
        offers = ["streamlit", self._headers["X-Xsrftoken"], self._session]
        connection = connect(
            f"ws://{_LOOPBACK}:{self._port}/_stcore/stream",
            sock=socket.create_connection((_LOOPBACK, self._port)),
            subprotocols=[Subprotocol(offer) for offer in offers if offer],
            additional_headers=self._headers,
            open_timeout=_PATIENCE_SECONDS,
            ping_interval=None,
            max_size=None,
            max_queue=None,
        )
        self._socket = self._open.enter_context(connection)

    def open(self, page: str = HOME, **link: object) -> "LightVisitor":
        """Go to a page and wait for all of it. As in a browser, only a tab's first link counts."""
        self._page, self._query = "" if page == HOME else page, urllib.parse.urlencode(link)
        self._page_hash = ""
        return self._run()

    def stay(self, seconds: float) -> "LightVisitor":
        """Stay on the page, and ask for news as often as it wishes, as the timing page does during a run."""
        end = time.monotonic() + seconds
        while self._polls and time.monotonic() + max(self._polls.values()) < end:
            fragment, interval = next(iter(self._polls.items()))
            time.sleep(interval)
            self._run(fragment=fragment)
        time.sleep(max(end - time.monotonic(), 0))
        return self

    def upload(self, name: str, data: bytes) -> "LightVisitor":
        """Hand a file to the page's first uploader."""
        asking = BackMsg()
        asking.file_urls_request.session_id = self._session
        asking.file_urls_request.file_names.append(name)
        self._socket.send(asking.SerializeToString())
        while not (answer := self._receive()).HasField("file_urls_response"):
            pass
        place = answer.file_urls_response.file_urls[0]
        boundary = os.urandom(16).hex()
        head = f'--{boundary}\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
        headers = self._headers | {"Content-Type": f"multipart/form-data; boundary={boundary}"}
        self._request(
            "PUT", place.upload_url, head.encode() + data + f"\r\n--{boundary}--\r\n".encode(), headers
        )
        state = WidgetState(id=self.shown("file_uploader")[0].id)
        state.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(data), file_id=place.file_id, file_urls=place
        )
        return self._run(state)

    def press(self, label: str) -> "LightVisitor":
        button = next(button for button in self.shown("button") if button.label == label)
        return self._run(WidgetState(id=button.id, trigger_value=True))

    def shown(self, kind: str) -> list[Any]:
        """The page's elements of one kind, such as "button", as Streamlit's messages."""
        return [getattr(one, kind) for _, one in sorted(self.elements.items()) if one.HasField(kind)]

    def text(self, kind: str) -> str:
        """The words of all elements of a kind: "alert" or "markdown"."""
        return " ".join(one.body for one in self.shown(kind)).replace("\\", "").replace("\u2060", "")

    @property
    def is_polling(self) -> bool:
        return bool(self._polls)

    def _run(self, *changed: WidgetState, fragment: str = "") -> "LightVisitor":
        asking = BackMsg()
        state = asking.rerun_script
        state.page_name, state.query_string = self._page, self._query
        state.page_script_hash = self._page_hash
        state.fragment_id, state.is_auto_rerun = fragment, bool(fragment)
        state.widget_states.widgets.extend(changed)
        self._socket.send(asking.SerializeToString())
        while True:
            message = self._receive()
            if message.HasField("script_finished") and (
                message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
            ):
                return self

    def _receive(self) -> ForwardMsg:
        message = ForwardMsg.FromString(self._socket.recv(_PATIENCE_SECONDS, decode=False))
        if message.HasField("new_session"):
            self._session = message.new_session.initialize.session_id
            if not message.metadata.run.fragment_ids:
                self.elements, self._polls = {}, {}
        elif message.HasField("navigation"):
            self._page_hash = message.navigation.page_script_hash
        elif message.HasField("auto_rerun"):
            self._polls[message.auto_rerun.fragment_id] = message.auto_rerun.interval
        elif message.delta.HasField("new_element"):
            self.elements[tuple(message.metadata.delta_path)] = message.delta.new_element
            self.crashes += message.delta.new_element.HasField("exception")
        return message

    def _request(
        self, method: str, path: str, body: bytes | None = None, headers: dict[str, str] | None = None
    ) -> http.client.HTTPResponse:
        with contextlib.closing(http.client.HTTPConnection(_LOOPBACK, self._port, _PATIENCE_SECONDS)) as line:
            line.request(method, path, body, headers or {})
            response = line.getresponse()
            if response.status >= 300:
                raise OSError(f"{method} {path} was answered with {response.status}: {response.read()!r}")
            return response
