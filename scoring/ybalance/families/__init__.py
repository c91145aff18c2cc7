"""Model families that estimate a reach, as a percentage of leg length."""
