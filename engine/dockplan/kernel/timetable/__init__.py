"""From tours to times that keep a site's doors, breaks and hours. See docs/search.md."""
