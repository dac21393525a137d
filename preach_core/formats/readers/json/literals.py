"""A dict or a list of pairs, pasted from Python or JavaScript. It is parsed, and never run."""

import ast
import re
import textwrap
import warnings
from typing import Any

from preach_core.errors import GraphFormatError, LimitError
from preach_core.formats.reader_io import ReaderInput
from preach_core.formats.readers.json.values import Number, bracket_depth, merged, spelled
from preach_core.support.text import shown

_WRAPPERS = re.compile(r"(?:frozen)?set|list|tuple|(?:default|Ordered)?[dD]ict|DiGraph|OutEdge\w*View|array")
"""Calls that only hold their last argument."""
_WORDS = {"null": None, "true": True, "false": False}
_REMEDY = (
    "Paste only a dict such as {'a': ['b']} or a list such as [('a', 'b')], with its values written out."
)
_MOST_BYTES = 10 * 2**20
_COST = 25
"""Python's parser needs as much memory as the other readers do for a text this many times as long."""


def load_literal(file: ReaderInput) -> Any:
    """The one dict or list in the code, or those named `nodes` and `edges`."""
    if len(file.data) > _MOST_BYTES:
        raise LimitError(
            f"Pasted code has a limit of {_MOST_BYTES >> 20} MB. Write the graph with json.dump."
        )
    if len(file.data) > 2**16:
        file.limits.check("unpacked_bytes", _COST * len(file.data))
    file.limits.check("depth", bracket_depth(re.sub(rb"'[^'\n]*+'", b"", file.data)))
    text = re.sub(
        r"(?m)^[ \t]*+(?:(?:export )?(?:const|let|var) |>>> |// .*)", "", textwrap.dedent(file.text)
    )
    text = re.sub(r"(?m)(?<=[,;\[\]{}])[ \t]++// .*", "", text)
    text = re.sub(r"(?<=defaultdict\()<class '\w++'>", "list", text).lstrip(" \t")
    if re.match(r"\s*+\(", text):  # Pairs without the brackets of their list.
        text = "[{}\n]".format(re.sub(r"\)(?=[ \t]*+\n)", "),", text))
    try:
        with warnings.catch_warnings(action="ignore"):  # For an unknown escape, as in 'C:\data'.
            statements = ast.parse(text).body
        values = _values(statements)
    except GraphFormatError:
        raise
    except (SyntaxError, ValueError) as error:
        cause = f"The file looks like code or settings, but is no valid Python: {str(getattr(error, 'msg', error))[:200]}."
        raise GraphFormatError(cause, remedy=_REMEDY, line=getattr(error, "lineno", None)) from None
    except (RecursionError, MemoryError):
        raise LimitError("The code is nested more deeply than Python can follow.") from None
    if len(values) != 1 and "edges" not in values:
        raise GraphFormatError(
            f"The file looks like code or settings, with {len(values)} dicts or lists in place of one.",
            remedy=_REMEDY,
        )
    return values if len(values) > 1 else values.popitem()[1]


def _values(statements: list[ast.stmt]) -> dict[str, Any]:
    """The dicts and lists, by the names that they are given. Any code that could change them is refused."""
    values: dict[str, Any] = {}
    for statement in statements:
        if isinstance(statement, ast.Assign | ast.AnnAssign | ast.Expr) and statement.value:
            targets = (
                statement.targets
                if isinstance(statement, ast.Assign)
                else [getattr(statement, "target", None)]
            )
            if isinstance(targets[0], ast.Subscript):
                raise _code_error(statement)
            name = getattr(targets[0], "id", "").lower()
            if isinstance(value := _value(statement.value), dict | list | tuple):
                key = name if name and name not in values else str(len(values))
                values[key] = list(value) if isinstance(value, tuple) else value
        elif not isinstance(statement, ast.Import | ast.ImportFrom | ast.FunctionDef):
            raise _code_error(statement)
    return values


def _value(node: ast.expr | None) -> Any:
    """A literal, with numbers as text and keys as names, as the JSON reader has them."""
    match node:
        case ast.Constant(value=str() | bool() | None as constant):
            return constant
        case ast.Constant(value=int() | float()) | ast.UnaryOp(ast.USub(), ast.Constant(int() | float())):
            return Number(node.value if isinstance(node, ast.Constant) else ast.unparse(node))
        case ast.Name(id=name):
            return _WORDS.get(name, name)
        case ast.List(elts=items) | ast.Set(elts=items):
            return list(map(_value, items))
        case ast.Tuple(elts=items):
            return tuple(map(_value, items))
        case ast.Dict(keys=keys, values=values) if None not in keys:
            return merged(
                [
                    (spelled(_value(key)), _listed(_value(value)))
                    for key, value in zip(keys, values, strict=True)
                ]
            )
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name), args=items, keywords=[]) if (
            _WRAPPERS.fullmatch(name)
        ):
            value = _value(items[-1]) if items else []
            if name.lower().endswith("dict") and isinstance(value, list):
                return merged(
                    [
                        (spelled(pair[0]), pair[1])
                        for pair in value
                        if isinstance(pair, tuple) and len(pair) == 2
                    ]
                )
            return value
    raise _code_error(node)


def _listed(value: Any) -> Any:
    return list(value) if isinstance(value, tuple) else value


def _code_error(node: ast.AST | None) -> GraphFormatError:
    code = shown(ast.unparse(node).partition("\n")[0]) if node else "This"
    return GraphFormatError(
        f"{code} is source code, which is never run.", remedy=_REMEDY, line=getattr(node, "lineno", None)
    )
