"""Training for the paper's network: Adagrad at 0.02 on squared error, in batches of 100."""

import math

import torch
from torch import nn

from scoring.arrays import Floats
from scoring.learning.family import FitOptions

BATCH_SIZE = 100
LEARNING_RATE = 0.02
EPOCHS = 50
# Ours, so that a clinic's retraining takes about as long with any number of reaches.
DEFAULT_STEPS = 100


class ReachNetwork(nn.Module):
    def __init__(self, features: int) -> None:
        super().__init__()
        self.first = nn.LSTM(features, 32, batch_first=True)
        self.second = nn.LSTM(32, 16, batch_first=True)
        self.dropout = nn.Dropout(0.2)
        self.output = nn.Linear(16, 1)
        # Keras's starting weights, which the paper used.
        for name, weights in self.named_parameters():
            if "weight_hh" in name:
                nn.init.orthogonal_(weights)
            elif "weight" in name:
                nn.init.xavier_uniform_(weights)
            else:
                nn.init.zeros_(weights)
            if "bias_ih" in name:
                nn.init.ones_(weights.data.chunk(4)[1])  # the forget gate

    def forward(self, sequences: torch.Tensor) -> torch.Tensor:
        hidden = self.second(self.dropout(self.first(sequences)[0]))[0]
        estimates: torch.Tensor = self.output(self.dropout(hidden[:, -1]))[:, 0]
        return estimates

    def arrays(self) -> dict[str, Floats]:
        return {name: weights.numpy().copy() for name, weights in self.state_dict().items()}


def train_network(sequences: Floats, targets: Floats, options: FitOptions) -> ReachNetwork:
    inputs, wanted = (torch.tensor(array, dtype=torch.float32) for array in (sequences, targets))
    batches = math.ceil(len(targets) / BATCH_SIZE)
    epochs = EPOCHS if options.paper_budget else min(EPOCHS, math.ceil(DEFAULT_STEPS / batches))
    with torch.random.fork_rng():
        torch.manual_seed(options.seed)
        network = ReachNetwork(sequences.shape[2])
        optimiser = torch.optim.Adagrad(network.parameters(), LEARNING_RATE)
        for _ in range(epochs):
            for rows in torch.randperm(len(targets)).tensor_split(batches):
                optimiser.zero_grad()
                nn.functional.mse_loss(network(inputs[rows]), wanted[rows]).backward()
                optimiser.step()
    return network.eval()
