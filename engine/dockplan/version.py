"""The release number, read by the build, the commands and the window."""

VERSION = "1.1.0"
