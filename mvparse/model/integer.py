"""The encoder's layers in 8-bit integers, for parsing on a CPU.

Each row of inputs has its own scale and integer sums are exact, so a sentence's result does not depend on its batch.
"""

from __future__ import annotations

from collections.abc import Iterator

import torch
from torch import Tensor, nn

from mvparse.model.layers import BiLSTM, Dense, mirrored_steps
from mvparse.model.tagger import Tagger

_LARGEST = 127
_ROWS_IN_CACHE = 256
_ONE_THREAD = 32_768  # torch runs an operation on this many elements in one piece
_VECTOR = 64  # elements; a multiple of every CPU's vector width


def quantised(rows: Tensor, least: float = 1e-12) -> tuple[Tensor, Tensor]:
    """Bytes, and the scale [..., 1] that turns each row of them back into numbers. It spans at least `least`."""
    scales = rows.abs().amax(-1, keepdim=True).clamp_(min=least).div_(_LARGEST)
    return (rows / scales).round_().to(torch.int8), scales


class IntegerDense(nn.Module):
    def __init__(self, layer: nn.Linear) -> None:
        super().__init__()
        weight, scales = quantised(layer.weight)
        self.weight, self.scales = weight.T, scales.flatten()
        self.bias = torch.zeros(len(weight)) if layer.bias is None else layer.bias.data

    def forward(self, inputs: Tensor) -> Tensor:
        rows = inputs.flatten(0, -2)
        outputs = torch.empty(len(rows), len(self.bias))
        for part, out in zip(rows.split(_ROWS_IN_CACHE), outputs.split(_ROWS_IN_CACHE), strict=True):
            numbers, scales = quantised(part.float())
            out.copy_(torch._int_mm(numbers, self.weight)).mul_(scales)
            torch.addcmul(self.bias, out, self.scales, out=out)
        return outputs.view(*inputs.shape[:-1], -1)


class _Sigmoid:
    """A buffer whose sigmoid is taken in whole vectors: torch's code for leftover elements rounds differently."""

    def __init__(self, *shape: int) -> None:
        size = torch.Size(shape).numel()
        flat = torch.zeros(size + -size % _VECTOR)
        self.values, self._parts = flat[:size].view(shape), flat.split(_ONE_THREAD) if size > _ONE_THREAD else [flat]

    def apply(self) -> Tensor:
        for part in self._parts:
            part.sigmoid_()
        return self.values


class IntegerBiLSTM(nn.Module):
    """Steps both directions together. tanh(x) is computed as 2 sigmoid(2x) - 1, which is several times faster."""

    def __init__(self, layer: BiLSTM) -> None:
        super().__init__()
        lstms, self.hidden = (layer.onward, layer.backward), layer.onward.hidden_size
        of_inputs, of_states, *biases = (
            torch.stack(pair) for pair in zip(*(lstm.parameters() for lstm in lstms), strict=True)
        )
        weights, scales = quantised(torch.cat([of_inputs, of_states], dim=2))
        doubled = torch.tensor([1.0, 1.0, 2.0, 1.0]).repeat_interleave(self.hidden)
        self.input_weights = [weight[:, : -self.hidden].contiguous().T for weight in weights]
        self.state_weights = [weight[:, -self.hidden :].contiguous().T for weight in weights]
        self.scales = scales.transpose(1, 2) * doubled
        self.bias = torch.add(*biases)[:, None] * doubled

    def forward(self, inputs: Tensor, lengths: Tensor) -> Tensor:
        sentences, width, _ = inputs.shape
        hidden, steps, rows = self.hidden, torch.arange(width)[:, None], torch.arange(sentences)
        orders = torch.stack([steps.expand(-1, sentences), mirrored_steps(lengths, width)])
        # A step adds the products of its input and of the last state, so they share a scale that spans a state.
        numbers, scales = quantised(inputs.flatten(0, 1).float(), least=1.0)
        places = rows * width + orders
        states = torch.empty(width, 2, sentences, hidden)
        last = torch.zeros(2, sentences, hidden, dtype=torch.int8)
        sums = torch.zeros(2, sentences, 4 * hidden, dtype=torch.int32)
        products = list(zip(last, self.state_weights, sums, strict=True))
        gates, squashed, cell = _Sigmoid(*sums.shape), _Sigmoid(*last.shape), torch.zeros(last.shape)
        admit, keep, news, emit = gates.values.chunk(4, dim=2)
        before = None
        for given, scale, state in zip(
            self._input_sums(numbers, places), scales[places].unbind(1), states, strict=True
        ):
            if before is not None:
                last.copy_(torch.div(before, scale, out=squashed.values).round_())
                for factors, weight, out in products:
                    torch._int_mm(factors, weight, out=out)
            torch.addcmul(self.bias, gates.values.copy_(sums.add_(given)).mul_(scale), self.scales, out=gates.values)
            gates.apply()
            cell.mul_(keep).sub_(admit).addcmul_(admit, news, value=2)
            torch.add(cell, cell, out=squashed.values)
            before = torch.mul(squashed.apply().add_(squashed.values), emit, out=state).sub_(emit)
        back = ((2 * orders + torch.arange(2)[:, None, None]) * sentences + rows).permute(2, 1, 0)
        return states.view(-1, hidden).index_select(0, back.flatten()).view(sentences, width, -1)

    def _input_sums(self, numbers: Tensor, places: Tensor) -> Iterator[Tensor]:
        """Each step's [2, sentences, gates], from `places` [2, steps, sentences], as many at once as stay in cache."""
        for part in places.split(max(_ROWS_IN_CACHE // places.shape[2], 1), dim=1):
            sums = torch.empty(*part.shape, 4 * self.hidden, dtype=torch.int32)
            for chosen, weight, out in zip(part, self.input_weights, sums, strict=True):
                torch._int_mm(numbers.index_select(0, chosen.flatten()), weight, out=out.flatten(0, 1))
            yield from sums.unbind(1)


@torch.no_grad()
def use_integers(network: nn.Module) -> None:
    """Replace the layers in place. The network can then only parse: it cannot be trained, moved or saved."""
    for parent in list(network.modules()):
        for name, layer in parent.named_children():
            if isinstance(layer, BiLSTM):
                setattr(parent, name, IntegerBiLSTM(layer))
            elif isinstance(layer, Dense) or (isinstance(layer, nn.Linear) and isinstance(parent, Tagger)):
                setattr(parent, name, IntegerDense(layer))
