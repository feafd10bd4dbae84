"""The process in which a Python tool runs. It speaks JSON lines on private copies of its standard streams."""

import json
import os
import sys
from collections import defaultdict

from chemtrees._errors import ChemtreesError
from chemtrees._input_files import files_of_modules
from chemtrees._validation.case import Case, call
from chemtrees._validation.programs import Descriptor
from chemtrees._validation.tools import Tool, is_function_path, load_function, named_tool


def serve(specification: str) -> None:
    """Load the tool and say what it has. Then answer each request: a kind of input, a descriptor, a case."""
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w", buffering=1)
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1):  # whatever the tool prints or reads must not touch the conversation
        os.dup2(nowhere, stream)
    try:
        if is_function_path(specification):
            function = load_function(specification)
            tool = Tool(specification, "mol", defaultdict(lambda: function))
        else:
            tool = named_tool(specification)
    except ChemtreesError as error:
        print(json.dumps({"error": str(error)}), file=replies)
        return
    greeting = {"label": tool.label, "input": tool.input, "descriptors": list(tool.functions)}
    print(
        json.dumps(greeting | {"files": [specification.rpartition(":")[0], *files_of_modules()]}),
        file=replies,
    )
    for request in requests:
        kind, descriptor, fields = json.loads(request)
        case = Case(**fields)
        print(json.dumps(call(tool.functions[Descriptor(*descriptor)], kind, case)), file=replies)


if __name__ == "__main__":
    serve(*sys.argv[1:])
