"""The process in which a Python tool runs. It speaks JSON lines on private copies of its standard streams."""

import json
import os
import sys
from collections import defaultdict

from chemtrees._errors import ChemtreesError
from chemtrees._validation.run import call
from chemtrees._validation.suite import Case
from chemtrees._validation.tools import Tool, is_function_path, load_function, named_tool


def serve(specification: str, kind: str) -> None:
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w", buffering=1)
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1):  # whatever the tool prints or reads must not touch the conversation
        os.dup2(nowhere, stream)
    try:
        if is_function_path(specification):
            function = load_function(specification)
            tool = Tool(specification, kind, defaultdict(lambda: function))
        else:
            tool = named_tool(specification)
    except ChemtreesError as error:
        print(json.dumps({"error": str(error)}), file=replies)
        return
    print(json.dumps({"label": tool.label, "indices": list(tool.functions)}), file=replies)
    for request in requests:
        case = Case(**json.loads(request))
        print(json.dumps(call(tool.functions[case.index], tool.input, case)), file=replies)


if __name__ == "__main__":
    serve(*sys.argv[1:])
