"""The one estimator: a predicted probability, corrected by solves of known chance."""
