import mne
from harness import inputs, report

report(
    lambda: mne.io.read_raw_edf(inputs["path"], preload=True, verbose="error"),
    runs=5,
    summarise=lambda raw: abs(raw.get_data(units="uV") - inputs["oursUv"]).max(),
)
