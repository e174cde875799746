"""What is optimised: a policy's task, its score, and the Pyomo model."""
