"""Points most generated requests at things that exist, since a random address gets no further than a 404."""

import json
import os
import zlib

import schemathesis

KNOWN = json.loads(os.environ["HOLDFAST_KNOWN"])
# A path's `id`, by the path's start.
IDS = {"/v1/operations/": KNOWN["operation"], "/v1/markets/": KNOWN["marketId"]}


def make_real(value):
    if isinstance(value, list):
        for item in value:
            make_real(item)
    elif isinstance(value, dict):
        for name, item in value.items():
            if name in KNOWN["fields"] and not isinstance(item, (dict, list)):
                value[name] = KNOWN["fields"][name]
            else:
                make_real(item)


@schemathesis.hook
def before_call(context, case, kwargs):
    parts = [case.path_parameters, case.query, case.body]
    if zlib.crc32(repr(parts).encode()) % 4 == 0:
        return
    make_real(parts)
    for start, known in IDS.items():
        if case.path.startswith(start) and "id" in (case.path_parameters or {}):
            case.path_parameters["id"] = known
