"""Read the text of a statement into equations with their conditions. `grammar` has the rules."""
