"""Schemathesis sends valid and invalid data to the API's operations, and none may answer 5xx."""

import json
from contextlib import suppress

import requests
import schemathesis
from drf_spectacular.renderers import OpenApiJsonRenderer
from hypothesis import Phase, given, settings
from hypothesis.errors import Unsatisfiable
from schemathesis import GenerationMode
from schemathesis.core.control import SkipTest

from tests.api_probe import DEPTH, openapi, operations


def generate(operation, mode):
    cases = []

    @settings(max_examples=2 * DEPTH, phases=[Phase.generate])
    @given(operation.as_strategy(generation_mode=mode))
    def collect(case):
        cases.append(case)

    # An operation that takes no input has no invalid input.
    with suppress(*((SkipTest, Unsatisfiable) if mode.is_negative else ())):
        collect()
    return cases


def send(probe, case, address):
    parts = case.as_transport_kwargs(base_url="http://testserver")
    request = requests.Request(**parts).prepare()
    body, content_type = request.body or b"", request.headers.get("Content-Type", "application/json")
    path, mark, query = request.path_url.partition("?")
    for target in sorted({path, address}):
        probe.send(case.method.upper(), target + mark + query, body, content_type)


def test_schemathesis_finds_no_server_error(probe):
    document = json.loads(OpenApiJsonRenderer().render(openapi(), renderer_context={}))
    schema = schemathesis.openapi.from_dict(document)
    schema.config.generation.update(with_security_parameters=False)
    for path in document["paths"]:
        with probe.real_address(path) as address:
            for method in [method for method, other, _definition in operations() if other == path]:
                for mode in GenerationMode:
                    for case in generate(schema[path][method], mode):
                        send(probe, case, address)
    probe.assert_no_server_error()
    assert {200, 201, 204, 400, 404} <= probe.statuses
