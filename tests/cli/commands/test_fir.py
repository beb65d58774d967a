import json
import shlex

import mpmath
import numpy as np
import pytest
import scipy.signal

LOWPASS = "--bands 0 0.2 0.25 0.5 --desired 1 0"


@pytest.fixture
def fir(polyinterp):
    return lambda line, *more: polyinterp("fir", *line.split(), *more)


def taps_of(outcome):
    assert outcome.status == 0 and outcome.rows[0] == ["n", "tap"]
    numbers, taps = np.array(outcome.rows[1:], float).T
    assert numbers.tolist() == list(range(len(taps)))
    return taps


def gains(taps, low, high, fs):
    return abs(scipy.signal.freqz(taps, worN=np.linspace(low, high, 2000), fs=fs)[1])


def test_taps_go_to_standard_output_and_the_verdict_to_standard_error(fir):
    outcome = fir("--taps 12 --bands 0 0.15 0.25 0.5 --desired 1 0")
    peer = scipy.signal.remez(12, [0, 0.15, 0.25, 0.5], [1, 0], grid_density=512)
    assert taps_of(outcome) == pytest.approx(peer, abs=1e-5)
    assert outcome.err == "length 12, weighted error 0.0594147, optimal (7 alternations)\n"


@pytest.mark.parametrize("kind", ["bandpass", "hilbert", "differentiator"])
def test_weights_type_and_rate(fir, kind):
    line = f"--taps 20 --bands 5 20 30 50 --desired -1 0 --weight 1 4 --fs 100 --type {kind}"
    options = {"weight": [1, 4], "type": kind, "fs": 100, "grid_density": 512}
    peer = scipy.signal.remez(20, [5, 20, 30, 50], [-1, 0], **options)
    assert taps_of(fir(line)) == pytest.approx(peer, abs=1e-4)


def test_a_gain_for_each_edge_gives_slopes(fir):
    taps = taps_of(fir("--taps 61 --bands 0.05 1/4 0.35 0.5 --desired 1 2 0 0"))
    assert gains(taps, 0.05, 0.25, 1) == pytest.approx(np.linspace(1, 2, 2000), abs=1e-3)


def test_json_holds_the_same_taps(fir):
    records = json.loads(fir(f"--taps 9 {LOWPASS} --json").out)
    taps = taps_of(fir(f"--taps 9 {LOWPASS}"))
    assert records == [{"n": n, "tap": tap} for n, tap in enumerate(taps)]


def test_mp_prints_all_its_digits(fir):
    """Two equal taps h have the gain 2 h cos(pi f), whose errors at 0 and 1/4 must cancel."""
    outcome = fir("--taps 2 --bands 0 1/4 --desired 1 --field mp:40")
    with mpmath.workdps(50):
        assert abs(mpmath.mpf(outcome.rows[1][1]) - (2 - mpmath.sqrt(2))) < 1e-39


@pytest.mark.parametrize("gain", [1, 10])
def test_ripple_and_attenuation_are_met_with_little_to_spare(fir, gain):
    bands = f"--fs 48000 --bands 0 8000 10000 24000 --desired {gain} 0"
    outcome = fir(f"--ripple 0.1 --attenuation 80 {bands}")
    passed = 20 * np.log10(gains(taps_of(outcome), 0, 8000, 48000))
    stopped = 20 * np.log10(gains(taps_of(outcome), 10000, 24000, 48000).max() / gain)
    assert 0.09 < np.ptp(passed) <= 0.1 and -81 < stopped <= -80
    assert outcome.err.startswith("length 84, error 93.4% of that allowed, optimal")


def test_a_result_that_is_not_optimal_says_so(fir):
    outcome = fir("--taps 151 --bands 0 0.1 0.4 0.5 --desired 1 0")
    warning, verdict = outcome.err.splitlines()
    assert len(taps_of(outcome)) == 151
    assert warning.startswith("warning:") and "fewer taps would do" in warning
    assert verdict.endswith("not optimal")


def test_the_examples_in_the_help_run(polyinterp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = polyinterp("fir", "--help").out.split("examples:\n")[1].splitlines()
    assert [polyinterp(*shlex.split(line)[1:]).status for line in examples] == [0, 0]
    assert (tmp_path / "filter.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        (LOWPASS, 2, "give either --taps, or --ripple"),
        (f"--taps 9 --ripple 1 {LOWPASS}", 2, "give either --taps, or --ripple"),
        (f"--ripple 1 --attenuation 40 --weight 1 2 {LOWPASS}", 2, "need --taps"),
        (f"--ripple 1 --attenuation 40 --type hilbert {LOWPASS}", 2, "need --taps"),
        (f"--ripple 1 --attenuation 40 --field mp:30 {LOWPASS}", 2, "need --taps"),
        (f"--taps 0 {LOWPASS}", 2, "not a whole number from 1"),
        ("--taps 9 --desired 1", 2, "--bands"),
        (f"--ripple 1 {LOWPASS}", 1, "there is a stop band, so give the attenuation"),
        (f"--attenuation 40 {LOWPASS}", 1, "there is a pass band, so give the ripple"),
        (f"--ripple nan --attenuation 40 {LOWPASS}", 1, "ripple must be a positive number"),
        (f"--ripple 1 --attenuation -40 {LOWPASS}", 1, "attenuation must be a positive number"),
        (f"--ripple 1 --attenuation 300 {LOWPASS}", 1, "attenuation of 300 dB is beyond float"),
        (f"--ripple 1e-13 --attenuation 40 {LOWPASS}", 1, "ripple of 1e-13 dB is beyond float"),
        ("--attenuation 40 --bands 0 0.5 --desired 0", 1, "every gain is 0"),
        ("--taps 9 --bands 0 100 200 500 --desired 1 0", 1, "or set fs"),
        ("--taps 9 --bands 0 x --desired 1", 1, "bands[1]: 'x' is not a number"),
        ("--taps 8 --bands 0 0.2 0.3 0.5 --desired 0 1", 1, "make the number odd"),
        (f"--taps 9 {LOWPASS} --field gf:7", 1, "float or mp"),
        (f"--taps 999999 {LOWPASS}", 1, "past the limit"),
        (f"--taps 9 {LOWPASS} --plot taps.txt", 1, "not the name of a picture"),
    ],
)
def test_errors(fir, line, status, message):
    outcome = fir(line)
    assert (outcome.status, outcome.out) == (status, "")
    assert message in outcome.err
