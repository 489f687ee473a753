"""How the estimators weight and move their samples: tempering, Markov chains and ensembles."""
