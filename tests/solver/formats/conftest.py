import pytest

from solver import InputError, load


@pytest.fixture
def read(tmp_path):
    """Loads text or bytes from a file whose name gives no hint of its format."""

    def read(content, name="network", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(path, **options)

    return read


@pytest.fixture
def refusal(read):
    """The error with which that content is refused."""

    def refusal(content, name="network", **options):
        with pytest.raises(InputError) as caught:
            read(content, name, **options)
        return caught.value

    return refusal
