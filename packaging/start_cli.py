"""The script that is frozen as dockplan."""

import sys

from dockplan.cli.main import main

sys.exit(main())
