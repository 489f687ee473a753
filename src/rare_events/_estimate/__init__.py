"""The stages of `estimate`, in the order of docs/estimate.md.

`explore` makes the first solves, `surrogate` predicts G where solves are scarce, `proposal` fits an
importance density to the modes of G or of its prediction, `correction` estimates,
and `diagnostics` judges. `policy` decides what to spend on which.
"""
