import json
import subprocess
import sys

import pytest

from calculations import InputError, run_quote
from tests.calculations import cases


@pytest.mark.parametrize("name", cases.names("brazil", "offers", "markets"))
def test_reference_case(name):
    case = cases.load(name)
    if "refused" in case:
        with pytest.raises(InputError, match=case["refused"]):
            run_quote(case["input"])
    else:
        result = run_quote(case["input"])
        cases.assert_matches(json.loads(json.dumps(result, allow_nan=False)), case["expect"])


def test_the_engine_runs_without_django():
    script = "import json, sys, calculations; calculations.run_quote(json.load(sys.stdin)); print('django' in sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script], input=json.dumps(cases.rio_home()), capture_output=True, text=True
    )
    assert done.stdout.strip() == "False", done.stderr
