"""`python -m dockplan`."""

import sys

from dockplan.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
