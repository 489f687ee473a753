"""The way to an answer where solves are scarce: predict G, and correct the prediction."""
