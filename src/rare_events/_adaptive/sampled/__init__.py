"""The way to an answer where solves are cheap: importance sampling from a learned density."""
