"""What a script sees of the `preach` command: its flags, exit statuses, output and JSON keys."""

import contextlib
import io
import json
import re
from importlib.metadata import entry_points
from pathlib import Path
from unittest import mock

from tests.released.library import json_keys

FILES = {
    "g.csv": "from,to\nflour,dough\nyeast,dough\ndough,bread\n",
    "g.obo": "[Term]\nid: A\nis_a: B\nrelationship: part_of C\n",
    "pairs.txt": "flour bread 1\nyeast bread 0\nbread flour\n",
    "bad.txt": "flour bread 0\nflour nothing\n",
}
FOR_OUTPUT = [
    "query g.csv flour bread",
    "query g.csv bread flour",
    "query g.csv flour nothing",
    "query g.csv bread flour --direction reverse",
    "query g.csv flour yeast --direction both",
    "query g.csv flour bread --direction forward --format csv --encoding cp1252 --header --hubs auto",
    "query g.csv from to --no-header --hubs 2",
    "query g.csv bread flour --columns to from",
    "query g.csv bread flour --columns 1 0",
    "query g.obo A C --relation is_a --relation part_of",
    "build g.csv -o short.preach",
    "build g.csv --output long.preach",
    "query short.preach flour bread",
    "query long.preach flour bread",
]
FOR_KEYS = [
    "info g.csv --json",
    "build g.csv -o out.preach --json",
    "query g.csv flour bread --json",
    "query g.csv flour bread --explain --json",
    "query g.csv --pairs bad.txt --json",
    "bench g.csv --method PReaCH --method BFS --queries 20 --seconds 0.01 --max-seconds 60 --seed 1 --json",
]


def preach(line):
    """The exit status and the output of the installed command, run in this process."""
    main = entry_points(group="console_scripts")["preach"].load()
    status = 0
    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.redirect_stderr(io.StringIO()):
        try:
            with mock.patch("sys.argv", ["preach", *line.split()]):
                main()
        except SystemExit as ending:
            status = ending.code
    return status, output.getvalue()


def flags(command):
    """Each flag that --help lists, with its number of values and its default."""
    for option in re.split(r"\n  (?=-)", preach(f"{command} --help")[1].partition("Options:")[2])[1:]:
        spelling, _, meaning = re.sub(r"\n +", "  ", option).partition("  ")
        default = re.search(r"\[default:\s+([^;\]]+)", meaning)
        values = [word for word in spelling.split() if not word.startswith(("-", "/"))]
        for flag in re.findall(r"(?<!\S)--?[\w-]+", spelling):
            yield f"{flag} takes {len(values)}" + (f", default {default[1]}" if default else "")


def commands():
    for name, text in FILES.items():
        Path(name).write_text(text, encoding="utf-8")
    found = {
        f"preach {command}": flags(command) for command in ("explore", "info", "query", "build", "bench")
    }
    found["status and output"] = [f"{line}: {preach(line)}" for line in FOR_OUTPUT]
    for line in FOR_KEYS:
        status, output = preach(line)
        found[line] = [f"status {status}", *json_keys(json.loads(output))]
    header, *rows = (row.split(",") for row in preach("query g.csv --pairs pairs.txt")[1].splitlines())
    found["query --pairs"] = [
        f"column {place}: {' '.join(cells)}" for place, cells in enumerate(zip(header, *rows, strict=True))
    ]
    return found
