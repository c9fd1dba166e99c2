"""The example cases and studies, installed as stubcol.examples for `stubcol new --example`."""
