import pytest
import spectrum_sin as zx


@pytest.fixture
def patched():
    """Makes a copy of the published ROM with some bytes changed."""

    def patch(address, *code):
        image = bytearray(zx.Calculator().image)
        image[address : address + len(code)] = code
        return image

    return patch
