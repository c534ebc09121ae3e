"""The python-sat solvers on offer: freely licensed ones with assumptions and conflict budgets."""

SAT_SOLVERS = (
    "glucose3", "glucose4", "glucose42", "minisat22", "cadical153", "cadical195", "maplechrono", "mergesat3",
)  # fmt: skip
