"""Where `preach` and `python -m explorer` start."""

import sys

INTERRUPTED = 130


def main() -> None:
    """Load the command and run it. Ctrl-C ends it quietly, even while it is still loading."""
    try:
        from explorer import cli
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    cli.main()


if __name__ == "__main__":
    main()
