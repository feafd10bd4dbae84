import pytest

import chemtrees as ct


@pytest.fixture
def read(tmp_path):
    """The records of a file that holds these bytes or this text."""

    def read_data(data, name="in.csv", **options):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return list(ct.read_molecules(tmp_path / name, **options))

    return read_data
