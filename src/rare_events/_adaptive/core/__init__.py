"""What both ways to an answer share: the budget, the solves and the findings."""
