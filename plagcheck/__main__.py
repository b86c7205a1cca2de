"""Lets `python -m plagcheck` stand in for the command."""

from plagcheck.cli import run

if __name__ == "__main__":
    run()
