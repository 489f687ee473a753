"""The stages of `estimate`, in the order of docs/estimate.md.

`explore` makes the first solves, `surrogate` predicts G where solves are scarce, `modes` finds the
design points of G or of its prediction, `proposal` fits an importance density, `correction`
estimates, and `diagnostics` judges. `policy` decides what to spend on which.
"""
