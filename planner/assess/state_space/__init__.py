"""The Bayesian state-space fit: a production model with error in the stock as well as in the indices."""
