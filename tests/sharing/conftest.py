import pytest

from tests.sharing.kits import KITS, seed_the_dealer


@pytest.fixture(autouse=True)
def seeded_dealer(monkeypatch):
    seed_the_dealer(monkeypatch)


@pytest.fixture(params=KITS)
def kit(request):
    return KITS[request.param]
