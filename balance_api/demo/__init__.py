"""A clearly named clinic of simulated people, to try the product on."""
