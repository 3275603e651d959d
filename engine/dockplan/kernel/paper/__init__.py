"""The heuristics of Baniamerian, Bashiri and Tavakkoli-Moghaddam, compiled.

Every method is a subclass of `search.Search`, and every move takes the same four steps:

    vary a parent   chromosomes
    repair it       repair, which inserts stops with placing and tours
    evaluate it     fitness
    accept or not   genetic, neighbourhoods, annealing or colony

Numbers such as 5.2.3 and (26) are the paper's sections and equations; docs/methods.md maps them
all. Each module's .pxd declares which methods are C functions that run without the GIL.
"""
