"""Takes only the Qt plugins that the window uses. The rest would bring GTK, QML and a TLS stack."""

from pathlib import Path

from PyInstaller.utils.hooks.qt import add_qt6_dependencies

# A plugin is taken if its name, without "lib", starts with one of these.
PLUGINS = (
    *("qxcb.", "qwayland", "xdg-shell", "adwaita", "bradient", "qxdgdesktopportal"),
    *("qwindows", "qcocoa", "qoffscreen"),
    *("composeplatform", "ibusplatform"),
    *("qsvg", "qico."),
)

hiddenimports, _plugins, datas = add_qt6_dependencies(__file__)
binaries = [
    (source, folder)
    for source, folder in _plugins
    if "plugins" not in Path(folder).parts
    or Path(source).name.removeprefix("lib").startswith(PLUGINS)
]
