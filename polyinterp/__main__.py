"""`python -m polyinterp`."""

import sys

from polyinterp.cli import main

if __name__ == "__main__":
    sys.exit(main())
