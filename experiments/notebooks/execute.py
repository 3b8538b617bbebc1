"""Configures nbconvert to execute a notebook without losing outputs.

Deno's kernel sometimes reports that a cell is done just before it sends the cell's result, and
nbconvert would stop listening at that report.
"""
from queue import Empty

from jupyter_core.utils import ensure_async, run_sync
from nbconvert.preprocessors import ExecutePreprocessor

QUIET_SECONDS = 0.3


class PatientExecutor(ExecutePreprocessor):
    async def collect_late_outputs(self, cell, index):
        try:
            while True:
                message = await ensure_async(self.kc.get_iopub_msg(timeout=QUIET_SECONDS))
                if message["msg_type"] != "status":
                    self.process_message(message, cell, index)
        except Empty:
            pass

    def preprocess_cell(self, cell, resources, index):
        cell, resources = super().preprocess_cell(cell, resources, index)
        if cell.cell_type == "code":
            run_sync(self.collect_late_outputs)(cell, index)
        return cell, resources


get_config().Exporter.preprocessors = [PatientExecutor(record_timing=False)]
