"""From an extract's file to its roads and addresses as arrays. It is done once for a file."""
