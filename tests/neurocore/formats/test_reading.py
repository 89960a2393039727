import contextlib
import json
import warnings

import edfio
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import neurocore as nc
from neurocore.errors import NeurocoreWarning
from tests.support import simulated, write_edf

CSV = "O1,Fp2\n1.5,-2.25\n3.0,4.5\n-5.75,6.0\n"
VALUES = [[1.5, 3.0, -5.75], [-2.25, 4.5, 6.0]]


@pytest.fixture
def read(tmp_path):
    def read(content, rate=None):
        file = tmp_path / "recording"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return nc.read_recording(file, rate)

    return read


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        CSV.rstrip(),
        CSV.encode("utf-8-sig"),
        CSV.encode("utf-16"),
        CSV.encode("utf-16-be"),
        CSV.replace("O1", "O1 (µV)").encode("cp1252"),
        CSV.replace("\n", "\r\n"),
        CSV.replace("\n", "\r"),
        CSV.replace("\n", ",\n"),
        CSV.replace("\n", "\n\n") + ",\n",
        CSV.replace(",", "\t"),
        CSV.replace(",", "  "),
        CSV.replace(",", " , "),
        CSV.replace("-", "\N{MINUS SIGN}"),
        CSV.replace("Fp2\n", "Fp2\n-,-\n"),
        "sep=;\n" + CSV.replace(",", ";").replace(".", ","),
        "Rest with eyes open\n\n" + CSV,
        "# " + CSV.replace("O1,Fp2", "EEG O1-REF,FP2"),
        '"O1","Fp2"\n"1,5","-2,25"\n"3,0","4,5"\n"-5,75","6,0"\n',
        ",O1,ECG,Fp2,eyes\n0,1.5,9,-2.25,open\n1,3,9,4.5,open\n2,-5.75,9,6,shut\n",
        "O1 [mV],Fp2\n0.0015,-2.25\n0.003,4.5\n-0.00575,6.0\n",
        "O1,Fp2\nmV,uV\n0.0015,-2.25\n0.003,4.5\n-0.00575,6.0\n",
    ],
)
def test_csv_reads_the_same_however_it_was_saved(read, content):
    recording = read(content, 128)
    assert recording.channels == ["O1", "Fp2"]
    assert_allclose(recording.data, VALUES)


@pytest.mark.parametrize(
    ("header", "stamp"),
    [
        ("time", lambda t: f"{t:.3f}"),
        ("Time (ms)", lambda t: f"{1000 * t:.1f}"),
        ("timestamps", lambda t: f"{1.7e9 + t // 0.04 * 0.04:.3f}"),
        ("TimeStamp", lambda t: f"2024-05-01 10:00:{t:06.3f}"),
    ],
)
def test_the_rate_comes_from_a_time_column(read, header, stamp):
    recording = read(f"{header},Cz\n" + "".join(f"{stamp(i / 256)},{i % 7}\n" for i in range(5000)))
    assert (recording.rate, recording.channels) == (256, ["Cz"])


def test_an_empty_cell_is_a_missing_sample(read):
    assert_array_equal(read("O1,O2\n1,2\n,4\n5,NaN\n", 128).data, [[1, np.nan, 5], [2, 4, np.nan]])


def test_a_cut_off_row_is_left_out_with_a_warning(read):
    with pytest.warns(NeurocoreWarning, match="Line 5 is cut off"):
        assert_allclose(read(CSV + "7.", 128).data, VALUES)


def test_openbci_text_gives_its_rate_and_channels(read):
    header = "%OpenBCI Raw EEG Data\n%Number of channels = 2\n%Sample Rate = 250.0 Hz\n"
    recording = read(header + "0, 1.5, 2.5, 0.0, 12:00:53.329\n1, 3.5, 4.5, 0.0, 12:00:53.336\n")
    assert recording.rate == 250
    assert_array_equal(recording.data, [[1.5, 3.5], [2.5, 4.5]])


@pytest.mark.parametrize(
    ("content", "rate", "named"),
    [
        (CSV, None, "--rate"),
        (CSV, 20, "100 to"),
        ("time,O1\n0,1\n1,2\n2,3\n", None, "--rate"),
        (CSV + "7,oops\n", 128, "line 5, column 2: 'oops'"),
        (CSV + "#DIV/0!,8\n", 128, "line 5, column 1"),
        (CSV + "7,8,9\n", 128, "line 5 has 3 values"),
        ("O1,O1\n1,2\n", 128, "repeated"),
        ("time,ECG\n1,2\n", 128, "no EEG"),
        ("Dear reader,\nhello.\n", 128, "no rows of numbers"),
        (b"\x89PNG\0\0\1\2", 128, "not an EDF"),
        ("", 128, "empty"),
    ],
)
def test_what_cannot_be_read_is_named(read, content, rate, named):
    with pytest.raises(nc.NeurocoreError, match=named):
        read(content, rate)


@pytest.mark.parametrize(
    ("file", "signal"), [(edfio.Edf, edfio.EdfSignal), (edfio.Bdf, edfio.BdfSignal)]
)
def test_edf_and_bdf_give_eeg_in_microvolts_with_events(read, file, signal):
    wave = np.sin(np.arange(512))
    labels = {"EEG FP1": "mV", "EEG A2-A1": "uV", "ECG": "uV", "Cz": "uV", "Oz": "degC"}
    signals = [
        signal(wave, 256, label=name, physical_dimension=unit) for name, unit in labels.items()
    ]
    recording = read(file(signals, annotations=[edfio.EdfAnnotation(0.5, None, "go")]).to_bytes())
    assert (recording.rate, recording.channels) == (256, ["Fp1", "Cz"])
    assert_allclose(recording.data / [[1000], [1]], [wave, wave], atol=1e-4)
    assert recording.events == [(0.5, "go")]


def test_a_cut_off_edf_gives_what_it_holds(read, tmp_path):
    content = write_edf(tmp_path / "whole.edf", simulated(5)).read_bytes()
    with pytest.warns(NeurocoreWarning, match="read 4 s"):
        assert read(content[:-100]).duration == 4


def test_a_rate_that_contradicts_the_file_is_refused(tmp_path):
    with pytest.raises(nc.NeurocoreError, match="own rate is 128"):
        nc.read_recording(write_edf(tmp_path / "rest.edf", simulated(2)), 250)


@settings(max_examples=300)
@given(
    edf=st.booleans(),
    damage=st.lists(st.tuples(st.floats(0, 1), st.sampled_from(b'\0\xff\n ,;"-.e09x')), max_size=6),
    kept=st.floats(0.1, 1) | st.just(1),
)
def test_damaged_bytes_raise_nothing_else(tmp_path_factory, edf, damage, kept):
    signals = [edfio.EdfSignal(np.arange(128.0), 128, label="Cz")]
    original = edfio.Edf(signals, annotations=[]).to_bytes() if edf else ("time," + CSV).encode()
    content = bytearray(original)
    for place, byte in damage:
        content[int(place * (len(content) - 1))] = byte
    file = tmp_path_factory.getbasetemp() / "damaged"
    file.write_bytes(content[: int(kept * len(content))])
    with contextlib.suppress(nc.NeurocoreError), warnings.catch_warnings():
        warnings.simplefilter("ignore", NeurocoreWarning)
        assert nc.read_recording(file).data.ndim == 2


@pytest.mark.filterwarnings("ignore::neurocore.errors.NeurocoreWarning")
@pytest.mark.parametrize("folder", ["bdf", "edf_plus", "emotiv_edf", "muselsl", "openbci_txt"])
def test_real_files_read_as_their_manifest_says(shared, folder):
    manifest = json.loads((shared / "formats/manifest.json").read_text())
    entries = [entry for entry in manifest if entry["file"].startswith(f"{folder}/")]
    assert entries
    for entry in entries:
        file = shared / "formats" / entry["file"]
        if entry["expect"] == "reject":
            with pytest.raises(nc.NeurocoreError, match="physical range"):
                nc.read_recording(file)
            continue
        recording = nc.read_recording(file)
        assert recording.rate == entry["rate"]
        assert recording.data.shape == (entry["n_channels"], entry["n_samples"])
        assert entry["channels"] in (None, recording.channels)
        assert_allclose(recording.data[0, :3], entry["first_values_uv"], atol=1e-3)
