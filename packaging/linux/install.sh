#!/bin/sh
# Puts this copy of Dockplan in your menu, and lets it open .dockplan files. It needs no root.
# Run it again after moving the folder, or with --remove to undo it.
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/dockplan.desktop
mime=$data/mime/packages/dockplan.xml
icon=$data/icons/hicolor/256x256/apps/dockplan.png

case ${1:-} in
--remove)
    rm -f "$entry" "$mime" "$icon"
    echo "Dockplan is no longer in the menu."
    ;;
"")
    mkdir -p "${entry%/*}" "${mime%/*}" "${icon%/*}"
    # A desktop entry escapes once for its quotes, and once more for the file.
    program=$(printf '%s' "${here%/*}/dockplan-gui" | sed 's/[\\"`$]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    {
        grep -v '^Exec=' "$here/dockplan.desktop"
        printf 'Exec="%s" %%f\n' "$program"
    } >"$entry"
    cp "$here/dockplan.xml" "$mime"
    cp "$here/dockplan.png" "$icon"
    echo "Dockplan is in the menu, and opens .dockplan files."
    ;;
*)
    echo "Usage: $0 [--remove]" >&2
    exit 2
    ;;
esac

# Desktops without these tools notice the files at the next login.
update-mime-database "$data/mime" >/dev/null 2>&1 || true
update-desktop-database "$data/applications" >/dev/null 2>&1 || true
