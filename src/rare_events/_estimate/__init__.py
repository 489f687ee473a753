"""The stages of `estimate`, in the order of docs/estimate.md.

`explore` chooses points, `levels` solves them, `surrogate` predicts G, `modes` finds its design
points, `proposal` fits an importance density, `correction` estimates, and `diagnostics` judges.
`policy` alone decides what to spend on which. Where solves are plentiful, `direct` fits the
density to G itself, and the prediction is 0.
"""
