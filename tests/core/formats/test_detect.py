import pytest

from tests.core.formats.reading_aids import assert_refused, edges


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("", "<!DOCTYPE html>\n<html><body>a b<br></body></html>", 2, "web page"),
        ("", "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n", 1, "LFS"),
    ],
)
def test_a_download_that_is_not_the_file_itself_is_called_by_its_name(name, text, line, cause):
    assert_refused(text, name, line, cause)


def test_many_blank_lines_do_not_make_detection_backtrack():
    assert edges("\n" * 5_000 + "a b") == {"a>b"}
