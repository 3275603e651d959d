"""The look of the window: light and dark colours, icons and the style sheet."""

from dockplan_gui.theme.icons import icon
from dockplan_gui.theme.palettes import DARK, LIGHT, Colours
from dockplan_gui.theme.scheme import Mode, apply_theme, colours, dress, on_change, truck_colour
