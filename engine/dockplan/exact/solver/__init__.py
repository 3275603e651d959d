"""The solver process: HiGHS inside it, and what it reports back."""
