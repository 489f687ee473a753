"""A job's numbers as CSV. Apart from the pages, so that their look can change with no rerun."""

import pandas as pd

from rare_events._destination import Destination


def write_csv(job: Destination, table: pd.DataFrame, output: str = "csv") -> None:
    table.to_csv(job.output(output), index=False, float_format="%.10g", lineterminator="\n")
