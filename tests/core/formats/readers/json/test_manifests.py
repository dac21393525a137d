"""The JSON of package managers, in the corners that the small sample files do not reach."""

import json

import pytest

from tests.core.formats.reading_aids import assert_refused, edges, read


def test_package_lock_finds_each_name_in_the_nearest_folder():
    packages = {
        "": {
            "name": "app",
            "version": "1",
            "workspaces": ["libs/*"],
            "devDependencies": {"a": "*", "b": "*"},
        },
        "node_modules/a": {
            "version": "1",
            "dependencies": {"@s/c": "*"},
            "optionalDependencies": {"gone": "*"},
        },
        "node_modules/a/node_modules/b": {"version": "2"},
        "node_modules/a/node_modules/@s/c": {"version": "1", "peerDependencies": {"b": "*"}},
        "node_modules/b": {"version": "1"},
        "node_modules/lib": {"link": True, "resolved": "libs/lib"},
        "libs/lib": {"version": "3", "dependencies": {"b": "*"}},
    }
    assert edges(json.dumps({"lockfileVersion": 3, "packages": packages})) == {
        "app@1>a@1",
        "app@1>b@1",
        "app@1>lib@3",
        "a@1>@s/c@1",
        "@s/c@1>b@2",
        "lib@3>b@1",
    }


def test_the_first_version_of_package_lock_is_read_too():
    inner = {"a": {"version": "1", "requires": {"b": "*"}, "dependencies": {"b": {"version": "2"}}}}
    text = json.dumps({"name": "app", "version": "1", "lockfileVersion": 1, "dependencies": inner})
    assert edges(text) == {"app@1>a@1", "a@1>b@2"}


def test_spdx_follows_dependencies_and_other_relations_on_request():
    links = [("doc", "DESCRIBES", "a"), ("b", "DEV_DEPENDENCY_OF", "a"), ("a", "CONTAINS", "f")]
    keys = ("spdxElementId", "relationshipType", "relatedSpdxElement")
    relationships = [dict(zip(keys, link, strict=True)) for link in links]
    text = json.dumps({"spdxVersion": "SPDX-2.3", "SPDXID": "doc", "relationships": relationships})
    assert edges(text) == {"a>b"}
    assert read(text).relations == {"DEV_DEPENDENCY_OF": True, "CONTAINS": False}
    assert edges(text, relations=["CONTAINS"]) == {"a>f"}


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ({"bomFormat": "CycloneDX", "components": []}, "not what depends on what"),
        ({"metadata": {"dbt_schema_version": "run-results"}}, "manifest.json"),
        ({"lockfileVersion": 3, "packages": {"": []}}, "wrong kind"),
    ],
)
def test_a_document_without_a_graph_says_what_to_give(document, cause):
    assert_refused(json.dumps(document), "", None, cause)
