"""Rating a whole set of repetitions, as Bao (2019) does."""
