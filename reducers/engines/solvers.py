"""The python-sat solvers on offer: incremental, with assumptions and conflict budgets, and freely licensed."""

SAT_SOLVERS = (
    "glucose3", "glucose4", "glucose42", "minisat22", "cadical153", "cadical195", "maplechrono", "mergesat3",
)  # fmt: skip
