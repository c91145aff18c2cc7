"""A participant over time: trends, days with data, and the next exercise."""
