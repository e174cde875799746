"""The likelihood fit: a production model with error in the indices alone, and its bootstrap."""
