import re

import pytest

from cadgen.brief import parse_brief
from cadgen.errors import InputError

DUTY = {"power_kw": 3, "speed_rpm": 100, "life_h": 10_000}


def parsed(reducer, **pins):
    return parse_brief({"duty": DUTY, "drive": {"reducer": reducer}, "stage": [pins]}, "drive.toml")


@pytest.mark.parametrize(
    ("reducer", "pins", "key", "words"),
    [
        ("cylindrical", {"teeth": [20, 80], "ratio": 5}, "ratio", "disagrees with teeth"),
        ("cylindrical", {"teeth": [80, 20]}, "teeth", "raise the speed"),
        ("cylindrical", {"teeth": [7, 28]}, "teeth", "too few"),
        ("cylindrical", {"helix_deg": 0}, "helix_deg", "does not suit helical"),
        ("bevel", {"centre_distance_mm": 100}, "centre_distance_mm", "does not apply"),
        ("bevel", {"shift": 1}, "shift", "±0.9"),
        ("bevel", {"shift": [0.3, 0.3]}, "shift", "equal and opposite"),
        ("worm", {"teeth": [5, 40]}, "teeth", "over 4 starts"),
        ("worm", {"shift": 1.4}, "shift", "±1"),
        ("worm", {"shift": [0.2, 0.5]}, "shift", "never shifted"),
        ("planetary", {"shift": 0.2}, "shift", "does not apply"),
        ("planetary", {"helix_deg": 10}, "helix_deg", "does not apply"),
        ("planetary", {"ratio": 2}, "ratio", "2.5 or more"),
        ("planetary", {"teeth": [90, 18]}, "teeth", "2.5 or more"),
        ("planetary", {"teeth": [24, 36], "ratio": 1.5}, "ratio", "disagrees with teeth"),
    ],
)
def test_a_wrong_stage_pin_is_named_once_with_its_file(reducer, pins, key, words):
    with pytest.raises(InputError, match=re.escape(words)) as caught:
        parsed(reducer, **pins)
    (line,) = str(caught.value).splitlines()
    assert line.startswith(f"drive.toml: [[stage]] 1: {key} = ")


@pytest.mark.parametrize(
    ("reducer", "pins"),
    [
        ("bevel", {"shift": (0.3, -0.3)}),
        ("worm", {"shift": (0, 0.5), "teeth": (1, 40)}),
        ("planetary", {"shift": 0, "teeth": (24, 36), "ratio": 5}),  # 1 + 96/24
        ("planetary", {"teeth": (36, 24)}),
    ],
)
def test_sound_stage_pins_are_kept(reducer, pins):
    stage = parsed(reducer, **pins).stages[0]
    assert {key: getattr(stage, key) for key in pins} == pins


def test_a_link_may_not_raise_the_speed():
    drive = {"reducer": "worm", "output": "chain"}
    with pytest.raises(InputError, match=r"drive\.toml: \[output\] teeth = .* would raise the speed"):
        parse_brief({"duty": DUTY, "drive": drive, "output": {"teeth": [40, 20]}}, "drive.toml")
