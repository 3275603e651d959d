"""Asserting what a text says, without pinning how it says it."""

import re


def says(text, *facts):
    """Whether the text has these facts in this order, each as whole words and whole figures.

    "10.00" is not found in "110.00", "-10.00" or "10.005", nor "A" in "At".
    """
    whole = (rf"(?<!\w)(?<!\d[.,:])(?<![-−]){re.escape(fact)}(?!\w|[.,:]\d)" for fact in facts)
    return re.search(".*".join(whole), text, re.DOTALL) is not None


def each_says(texts, *facts_of_each):
    """Whether there are just so many texts, and each says its own facts."""
    texts = list(texts)
    pairs = zip(texts, facts_of_each, strict=False)
    return len(texts) == len(facts_of_each) and all(says(text, *facts) for text, facts in pairs)
