"""Users' text in Streamlit elements that render Markdown."""

import re

from explorer.scene.names import visible


def literal(text: object) -> str:
    """Markdown that shows exactly this text.

    Backslashes stop Markdown itself. Streamlit also rewrites the parsed text (`->`, `:smile:`, addresses),
    so a zero-width joiner follows each mark that could start such a pattern.
    """
    escaped = re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", visible(text))
    return re.sub(r"\\:(?=\S)|\\@|www(?=\\\.)|\\[-<>~](?=\\[->=])", "\\g<0>\u2060", escaped)


def with_subscripts(text: str) -> str:
    """Our own Markdown, with φ_min and its kin set as formulas."""
    return re.sub(r"(φ|\bp)_(min|gap|tree)", r"$\\text{\1}_\\text{\2}$", text)
