import neurokit2 as nk
from harness import clock, inputs, report

rate_hz = inputs["sampleRateHz"]


def work():
    start = clock()
    clean = nk.ecg_clean(inputs["ecg"], rate_hz)
    peaks = nk.ecg_peaks(clean, rate_hz, correct_artifacts=True)[1]["ECG_R_Peaks"]
    time = nk.hrv_time(peaks, rate_hz).iloc[0]
    nk.hrv_frequency(peaks, rate_hz, normalize=False, interpolation_rate=4)
    bare_sec = clock() - start
    nk.ecg_quality(clean, peaks, rate_hz)
    return {"meanBpm": 60_000 / time.HRV_MeanNN, "sdnnMs": time.HRV_SDNN, "bareSec": bare_sec}


report(work)
