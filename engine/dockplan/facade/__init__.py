"""All of the engine that the window may import, by subject. These modules only re-export.

They are no public API: a name is added here when the window needs it, and goes when it does not.
"""
