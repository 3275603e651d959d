"""The pricing problem of column generation, for the bound and the tour MILP.

Given the master problem's `duals`, it finds the tours of least reduced cost on one `network`: a
shortest path problem with resource constraints, solved by the labelling algorithm in `labels`.
`pricing` searches ng-routes, `enumeration` lists elementary tours, and `completion` prunes both.
"""
