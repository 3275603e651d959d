"""The site that every day starts from: setting it up, and keeping it."""
