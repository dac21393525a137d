"""The JavaScript that draws and plays a scene, and the text that each of its three hosts needs."""

import base64
import functools
import html
import json
import re
import uuid
from pathlib import Path

from explorer.scene.model import Scene

_FOLDER = Path(__file__).parent
_ABOUT_CLICKS = re.compile(r"(?:^|(?<=\.) )Click (?:a|one|nodes) [^.]*\.")


def _read(name: str) -> str:
    return (_FOLDER / name).read_text(encoding="utf-8")


@functools.cache
def _module() -> str:
    """The player's files as one module that defines `Player`. It loads nothing from anywhere."""
    scripts = map(
        _read, ("draw.js", "words.js", "legend.js", "zoom.js", "map.js", "snapshot.js", "player.js")
    )
    return "\n".join([f"const CSS_TEXT = {json.dumps(_read('player.css'))};", *scripts])


def streamlit_module() -> str:
    return _module() + _read("address.js") + _read("streamlit_host.js")


def address_module() -> str:
    """A Streamlit component that makes `data.link` the address. It keeps the step, which the player writes."""
    return (
        _read("address.js")
        + """export default ({ data }) => {
          const step = new URLSearchParams(location.search).get("step");
          replaceAddress(new URLSearchParams(step === null ? data.link : { ...data.link, step }));
        }"""
    )


def caption_without_clicks(scene: Scene) -> str:
    """Only the app answers a click, so elsewhere the caption must not ask for one."""
    return _ABOUT_CLICKS.sub("", scene.caption).strip()


def embedded(scene: Scene, height: str = "580px", still: str = "") -> str:
    """HTML that plays a scene inside another page, such as a notebook. Any number of them can share one.

    The SVG picture `still` shows until the player starts, and so stays where scripts do not run.
    """
    source = f"data:image/svg+xml;base64,{base64.b64encode(still.encode()).decode()}"
    picture = still and f'<img src="{source}" alt="{html.escape(scene.title)}" style="max-width: 100%">'
    name = f"preach-{uuid.uuid4().hex}"
    sent = scene.to_dict() | {"caption": caption_without_clicks(scene)}
    # Without a literal "<", no name can end the script element.
    data = json.dumps(sent, separators=(",", ":")).replace("<", "\\u003c")
    return f"""<div id="{name}" data-lm-suppress-shortcuts="true" style="width: 100%; --height: {height}">{picture}</div>
<script>(() => {{
{_module()}
const host = document.getElementById("{name}");
if (host && !host.shadowRoot) new Player(host.attachShadow({{ mode: "open" }})).show({data});
}})();</script>"""


def standalone(scene: Scene) -> str:
    """A whole HTML file that plays a scene offline."""
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="color-scheme" content="light dark">
<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">
<title>{html.escape(scene.title)} · PReaCH Explorer</title></head>
<body style="margin: 16px">{embedded(scene, "max(430px, 100vh - 32px)")}</body></html>
"""
