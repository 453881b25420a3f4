import pytest
import torch

from mvparse.devices import uses_int8
from mvparse.errors import MvparseError
from mvparse.model.integer import IntegerBiLSTM, IntegerDense
from mvparse.model.layers import BiLSTM, Dense, initialise, length_mask


@pytest.fixture(autouse=True)
def seeded():
    torch.manual_seed(0)
    with torch.no_grad():
        yield
    torch.set_num_threads(1)


def drawn(layer):
    initialise(layer)
    return layer.eval()


@pytest.mark.parametrize("bias", [True, False])
def test_a_dense_layer_stays_close_to_its_floats(bias):
    layer, inputs = drawn(Dense(29, 7, bias=bias)), torch.randn(3, 200, 29)
    inputs[0, 0] = 0
    assert torch.allclose(IntegerDense(layer)(inputs), layer(inputs), atol=0.03)


@pytest.mark.parametrize("spread", [0, 0.01, 1])
def test_an_lstm_stays_close_to_its_floats(spread):
    layer, inputs, lengths = drawn(BiLSTM(20, 12)), spread * torch.randn(3, 100, 20), torch.tensor([100, 1, 37])
    mask = length_mask(lengths, 100)
    assert torch.allclose(IntegerBiLSTM(layer)(inputs, lengths)[mask], layer(inputs, lengths)[mask], atol=0.02)


@pytest.mark.parametrize(("hidden", "threads"), [(13, 1), (160, 1), (100, 3)])
def test_a_sentence_gets_the_same_bits_in_any_batch(hidden, threads):
    torch.set_num_threads(threads)
    lstm, dense = IntegerBiLSTM(drawn(BiLSTM(24, hidden))), IntegerDense(drawn(Dense(2 * hidden, 301)))
    inputs, lengths = torch.randn(401, 6, 24), torch.randint(1, 7, (401,))
    together = dense(lstm(inputs, lengths))
    for row, length in enumerate(lengths.tolist()):
        assert torch.equal(dense(lstm(inputs[row, None, :length], lengths[row, None]))[0], together[row, :length])


def test_int8_is_for_cpus_only():
    assert not uses_int8(torch.device("cuda"), "auto")
    with pytest.raises(MvparseError, match="runs on a CPU"):
        uses_int8(torch.device("cuda"), "int8")
