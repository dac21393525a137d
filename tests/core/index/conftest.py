import io

import pytest

import preach_core as pc


@pytest.fixture(params=["plain", "hubs, threads, loaded", "tuned, loaded"])
def build(request, monkeypatch):
    """`build_index`, as it is and with all that must not change an answer."""
    if "threads" in request.param:
        monkeypatch.setitem(pc.Index.reachable_ids.__kwdefaults__, "workers", 2)

    def build(graph, **options):
        usual = {"hubs": 2 * ("hubs" in request.param), "tuned": "tuned" in request.param}
        index = pc.build_index(graph, **usual | options)
        if "loaded" not in request.param:
            return index
        index.save(file := io.BytesIO())
        return pc.load_index(io.BytesIO(file.getvalue()))

    return build
