import pytest

from mrtas_cli.runtime import extras
from mrtas_cli.wording.faults import InputError


def test_a_missing_extra_gets_a_command_that_works_in_a_clone(monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda module: None)
    with pytest.raises(InputError, match=r'needs distributed\. In your clone .* pip install "\.\[cluster\]"'):
        extras.require_extra("cluster")
