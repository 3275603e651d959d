"""The script that is frozen as dockplan-gui."""

import sys

from dockplan_gui.launch import main

sys.exit(main())
