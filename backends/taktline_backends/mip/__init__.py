"""What the `scip` and `cvxpy` backends share: their methods, and the process in which a MIP solver runs."""
