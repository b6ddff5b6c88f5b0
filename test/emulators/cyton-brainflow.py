"""Prints, as JSON, the EEG rows in microvolts that BrainFlow reads from a port: PORT cyton|daisy SAMPLE_COUNT."""
import json
import sys
import time

from brainflow.board_shim import BoardIds, BoardShim, BrainFlowInputParams

port, kind, sample_count = sys.argv[1], sys.argv[2], int(sys.argv[3])
board_id = BoardIds.CYTON_DAISY_BOARD if kind == "daisy" else BoardIds.CYTON_BOARD
params = BrainFlowInputParams()
params.serial_port = port

BoardShim.disable_board_logger()
board = BoardShim(board_id, params)
board.prepare_session()
try:
    board.start_stream()
    deadline = time.monotonic() + 60
    while board.get_board_data_count() < sample_count and time.monotonic() < deadline:
        time.sleep(0.02)
    rows = board.get_board_data(sample_count)
finally:
    board.release_session()
json.dump(rows[BoardShim.get_eeg_channels(board_id)].tolist(), sys.stdout)
