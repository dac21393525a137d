"""The `preach` command. Each command imports its work when it runs, so that `--help` is instant."""

import sys
from typing import Annotated, Any

from typer import Argument, Context, Exit, Option, Typer

from explorer.commands.inputs import ReadOptions, with_read_options
from explorer.commands.streams import checked_output

FAULTS_FOUND = 1
BAD_INPUT = 2
INTERRUPTED = 130

app = Typer(
    help="See, query and time the PReaCH reachability index of a graph.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

_FILE_HELP = "A graph or a saved index, or - for standard input."
File = Annotated[str, Argument(metavar="FILE", help=_FILE_HELP)]
Json = Annotated[bool, Option("--json", help="Print the result as JSON.")]
Node = Annotated[str, Argument(metavar="NODE", help="A label, or a title that only one node has.")]


def _edge_option(does: str) -> Any:
    return Option(metavar="FROM,TO", help=f"{does} May be repeated.")


@app.command()
@with_read_options
def explore(
    options: ReadOptions,
    file: Annotated[str | None, Argument(metavar="FILE", help=_FILE_HELP)] = None,
    port: Annotated[
        int | None, Option(min=1, max=65535, metavar="N", help="By default the first free one from 8501.")
    ] = None,
    address: Annotated[
        str | None, Option(metavar="HOST", help="By default localhost. 0.0.0.0 lets other machines in.")
    ] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Do not open a browser.")] = False,
    memory: Annotated[
        str | None,
        Option(metavar="SIZE", help="For all visitors, such as 2GB. By default 3/4 of the machine's."),
    ] = None,
) -> None:
    """Open the explorer in a browser, on FILE or on a sample."""
    from explorer.commands import serving

    serving.explore(file, options, port, address, browser=not no_browser, memory=memory)


@app.command()
@with_read_options
def info(options: ReadOptions, file: File, as_json: Json = False) -> None:
    """Show how FILE is read, and the size of its graph and index."""
    from explorer.commands import indexing

    indexing.info(file, options, as_json)


@app.command()
@with_read_options
def query(
    context: Context,
    options: ReadOptions,
    file: File,
    source: Annotated[str | None, Argument(metavar="S", help="The node to start from.")] = None,
    target: Annotated[str | None, Argument(metavar="T", help="The node to reach.")] = None,
    explain: Annotated[bool, Option("--explain", help="Also print every step of the query.")] = False,
    pairs: Annotated[
        str | None,
        Option(metavar="FILE", help="Answer each line 's t' or 's t expected' of this file, as CSV."),
    ] = None,
    pairs_encoding: Annotated[
        str | None, Option(metavar="NAME", help="The text encoding of the file of pairs.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Does S reach T? Print yes or no, and then a shortest path.

    Put -- before names that start with a dash.
    """
    if pairs is None and target is None:
        context.fail("Give two nodes, S and T, or --pairs FILE.")
    if pairs is not None and (source is not None or explain):
        context.fail("--pairs goes with neither S and T nor --explain.")
    if pairs is None and pairs_encoding is not None:
        context.fail("--pairs-encoding goes with --pairs.")
    if pairs == file == "-":
        context.fail("Only one of the graph and the pairs can come from standard input.")
    from explorer.commands import querying

    if source is not None and target is not None:
        querying.one(file, (source, target), options, explain, as_json)
    elif pairs is not None and not querying.many(file, pairs, pairs_encoding, options, as_json):
        raise Exit(BAD_INPUT)


@app.command()
@with_read_options
def descendants(options: ReadOptions, file: File, node: Node, as_json: Json = False) -> None:
    """List all that NODE reaches: what it needs."""
    from explorer.commands import listing

    listing.reached(file, node, options, as_json, backward=False)


@app.command()
@with_read_options
def ancestors(options: ReadOptions, file: File, node: Node, as_json: Json = False) -> None:
    """List all that reaches NODE: what breaks without it."""
    from explorer.commands import listing

    listing.reached(file, node, options, as_json, backward=True)


@app.command()
@with_read_options
def between(
    options: ReadOptions,
    file: File,
    source: Annotated[str, Argument(metavar="S", help="The node to start from.")],
    target: Annotated[str, Argument(metavar="T", help="The node to reach.")],
    as_json: Json = False,
) -> None:
    """List the nodes that S reaches and that reach T."""
    from explorer.commands import listing

    listing.between(file, (source, target), options, as_json)


@app.command()
@with_read_options
def cycles(
    options: ReadOptions,
    file: File,
    node: Annotated[
        str | None, Argument(metavar="NODE", help="Show only the cycle through this node.")
    ] = None,
    as_json: Json = False,
) -> None:
    """List the cycle groups, each with a shortest loop."""
    from explorer.commands import listing

    listing.cycles(file, node, options, as_json)


@app.command()
@with_read_options
def find(
    options: ReadOptions,
    file: File,
    text: Annotated[str, Argument(metavar="TEXT", help="Any part of a name, in any case.")],
    as_json: Json = False,
) -> None:
    """List the nodes whose label or title contains TEXT."""
    from explorer.commands import listing

    listing.find(file, text, options, as_json)


@app.command()
@with_read_options
def edit(
    context: Context,
    options: ReadOptions,
    file: File,
    add_edge: Annotated[
        list[str] | None, _edge_option("Add this edge, and any end that is no node yet.")
    ] = None,
    remove_edge: Annotated[list[str] | None, _edge_option("Remove this edge.")] = None,
    add_node: Annotated[
        list[str] | None, Option(metavar="NODE", help="Add this node. May be repeated.")
    ] = None,
    remove_node: Annotated[
        list[str] | None, Option(metavar="NODE", help="Remove this node with its edges. May be repeated.")
    ] = None,
    output: Annotated[
        str | None,
        Option(
            "--output", "-o", metavar="OUT", help="Save the result, as OUT's ending says: .csv, .preach, …"
        ),
    ] = None,
    values: Annotated[bool, Option("--values", help="Also list the index's values that move.")] = False,
    as_json: Json = False,
) -> None:
    """Show what an edit would change. FILE stays as it is."""
    changes = [given or [] for given in (add_edge, remove_edge, add_node, remove_node)]
    if not any(changes):
        context.fail("Give at least one of --add-edge, --remove-edge, --add-node and --remove-node.")
    if output == "-":
        context.fail("Standard output takes the report. Name a file for the edited graph.")
    from explorer.commands import editing

    editing.edit(file, editing.Request(*changes), output, values, options, as_json)


@app.command()
@with_read_options
def check(
    context: Context,
    options: ReadOptions,
    file: File,
    values: Annotated[
        str,
        Argument(metavar="VALUES", help="A CSV file with the column node, and your values. May be -."),
    ],
    as_json: Json = False,
) -> None:
    """Check the values that your own PReaCH computed for FILE.

    The exit status is 1 if one is wrong.
    """
    if file == values == "-":
        context.fail("Only one of FILE and VALUES can be standard input.")
    from explorer.commands import checking

    if not checking.check(file, values, options, as_json):
        raise Exit(FAULTS_FOUND)


@app.command()
@with_read_options
def build(
    options: ReadOptions,
    file: File,
    output: Annotated[
        str, Option("--output", "-o", metavar="OUT", help="Where to save it, or - for standard output.")
    ],
    as_json: Json = False,
) -> None:
    """Build the index of FILE and save it, with its graph."""
    from explorer.commands import indexing

    indexing.build(file, output, options, as_json)


@app.command()
@with_read_options
def bench(
    options: ReadOptions,
    file: File,
    method: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help="Time this method, such as PReaCH or GRAIL5, in place of all. May be repeated.",
        ),
    ] = None,
    queries: Annotated[int, Option(min=1, metavar="N", help="The most queries of each kind.")] = 100_000,
    seconds: Annotated[float, Option(metavar="S", help="About how long the timed runs take in all.")] = 5,
    max_seconds: Annotated[
        float | None,
        Option(metavar="S", help="Stop a method whose build, or one kind of query, takes longer."),
    ] = None,
    seed: Annotated[int, Option(min=0, metavar="N", help="Fixes the queries.")] = 0,
    as_json: Json = False,
) -> None:
    """Time PReaCH, its parts and its rivals on FILE."""
    from explorer.commands import timing

    settings = {"queries": queries, "seconds": seconds, "max_seconds": max_seconds, "seed": seed}
    timing.bench(file, options, as_json, methods=method or None, **settings)


@app.command()
def mark(
    files: Annotated[list[str], Argument(metavar="FILE...", help="Files handed in from the Practice page.")],
    as_json: Json = False,
) -> None:
    """Mark students' exercises again, and print one table for the class.

    This is no defence against cheating.
    """
    from explorer.commands import marking

    if not marking.mark(files, as_json):
        raise Exit(BAD_INPUT)


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input ends it with one message, and a closed pipe or Ctrl-C with none."""
    try:
        with checked_output():
            # On Windows, Typer would otherwise take a node named * or ~ for a pattern of file names.
            app(arguments, prog_name="preach", windows_expand_args=False)
    except KeyboardInterrupt:  # Typer catches it only once a command runs.
        sys.exit(INTERRUPTED)
    except Exception as error:
        from explorer.commands.terminal import tell
        from preach_core import PreachError

        if isinstance(error, OSError):
            place = f"{error.filename}: " if error.filename else ""
            tell(f"Error: {place}{error.strerror or error}.")
        elif isinstance(error, PreachError | MemoryError):
            tell(f"Error: {str(error) or 'There is not enough memory.'}")
        else:
            raise
        sys.exit(BAD_INPUT)


if __name__ == "__main__":
    main()
