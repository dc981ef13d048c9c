"""`python -m breitcli` is the `breit` command."""

from breitcli.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
