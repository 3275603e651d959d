"""The first step of reading: from the bytes of a file to its cells."""
